package nodeconfig

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Client is client.toml: what commands use when a flag is not given.
type Client struct {
	ChainID          string `toml:"chain-id" comment:"The chain that transactions are signed for."`
	Node             string `toml:"node" comment:"The CometBFT RPC address of a node."`
	GRPC             string `toml:"grpc" comment:"Its gRPC address, for the history, streams and the maker: host:port, or https://host:port for TLS."`
	KeyringBackend   string `toml:"keyring-backend" comment:"Where keys are kept: os, file, kwallet, pass or test."`
	DefaultKey       string `toml:"keyring-default-keyname" comment:"The key that signs when there is no --from."`
	Output           string `toml:"output" comment:"text or json."`
	BroadcastMode    string `toml:"broadcast-mode" comment:"sync or async."`
	GasPrices        string `toml:"gas-prices" comment:"The price offered when there is no --fees or --gas-prices."`
	SkipConfirmation bool   `toml:"skip-confirmation" comment:"Sign and send without asking, as --yes does."`
}

// DefaultClient returns the default client.toml.
func DefaultClient() Client {
	return Client{
		Node:           "tcp://localhost:26657",
		GRPC:           "localhost:9090",
		KeyringBackend: "os",
		Output:         "text",
		BroadcastMode:  "sync",
		GasPrices:      GasPrices,
	}
}

// ClientFile returns the path of a home's client.toml.
func ClientFile(home string) string { return filepath.Join(home, "config", "client.toml") }

// ReadClient reads a home's client.toml. Without one it gives the defaults, and creates nothing.
func ReadClient(home string) (Client, error) {
	c, path := DefaultClient(), ClientFile(home)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return c, nil
	}
	if err != nil {
		return c, err
	}
	err = decode(path, data, &c)
	for _, choice := range []*string{&c.KeyringBackend, &c.Output, &c.BroadcastMode} {
		*choice = strings.ToLower(strings.TrimSpace(*choice))
	}
	return c, err
}

// Write saves c as a home's client.toml.
func (c Client) Write(home string) error {
	data, err := toml.Marshal(c)
	if err != nil {
		return err
	}
	return os.WriteFile(ClientFile(home), data, 0o600)
}
