package devnet

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

// ChainID is the id of every devnet.
const ChainID = "clobchain-devnet"

// The ports of a devnet, before its offset is added.
const (
	RESTPort = 1317
	GRPCPort = 9090
	P2PPort  = 26656
	RPCPort  = 26657

	abciPort    = 26658
	metricsPort = 26660

	maxPortOffset = 65535 - metricsPort - nodePortStep*(MaxValidators-1)
	minBlockTime  = 10 * time.Millisecond
	maxBlockTime  = time.Minute
)

// Settings are the choices that a devnet's home was made with.
type Settings struct {
	PortOffset int           `json:"port_offset"`
	BlockTime  time.Duration `json:"block_time_ns"`
	// Validators is their number; 0 counts as 1.
	Validators int `json:"validators"`
	// Simulated is set when the genesis expects a background task to keep prices fresh.
	Simulated bool `json:"simulated"`
}

// Validate refuses settings that a node could not run with.
func (s Settings) Validate() error {
	if s.PortOffset < 0 || s.PortOffset > maxPortOffset {
		return fmt.Errorf("the port offset is %d: it must be from 0 to %d", s.PortOffset, maxPortOffset)
	}
	if s.BlockTime < minBlockTime || s.BlockTime > maxBlockTime {
		return fmt.Errorf("the block time is %s: it must be from %s to %s", s.BlockTime, minBlockTime, maxBlockTime)
	}
	return nil
}

// Address returns the loopback address of one of the ports above.
func (s Settings) Address(port int) string { return fmt.Sprintf("127.0.0.1:%d", port+s.PortOffset) }

func (s Settings) url(port int) string { return "tcp://" + s.Address(port) }

func settingsFile(home string) string { return filepath.Join(home, "config", "devnet.json") }

// Lock waits until no other process has the lock of the devnet in home, and takes it.
func Lock(home string) (unlock func(), err error) {
	file, err := os.Open(settingsFile(home))
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() { _ = file.Close() }, nil
}

// ReadSettings returns what a home was made with. If the home is not a devnet's,
// the error is fs.ErrNotExist.
func ReadSettings(home string) (Settings, error) {
	var s Settings
	data, err := os.ReadFile(settingsFile(home))
	if err != nil {
		return s, err
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return s, fmt.Errorf("%s: %w", settingsFile(home), err)
	}
	return s, nil
}

func (s Settings) write(home string) error {
	data, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return os.WriteFile(settingsFile(home), append(data, '\n'), 0o600)
}
