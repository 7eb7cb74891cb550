package devnet

import (
	"errors"
	"math/rand/v2"
	"net"
)

// WithFreePorts returns the settings with a random port offset at which nothing listens. It keeps below
// 32768, where the system starts to hand out ports of its own.
func (s Settings) WithFreePorts() (Settings, error) {
	for range 100 {
		s.PortOffset = 100 + rand.IntN(5900)
		free := true
		for _, address := range s.ListenAddresses() {
			listener, err := net.Listen("tcp", address)
			free = free && err == nil && listener.Close() == nil
		}
		if free {
			return s, nil
		}
	}
	return s, errors.New("found no free loopback ports")
}
