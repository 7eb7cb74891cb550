package devnet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	cmtconfig "github.com/cometbft/cometbft/config"
	"github.com/cosmos/cosmos-sdk/crypto/hd"
	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	serverconfig "github.com/cosmos/cosmos-sdk/server/config"
	sdk "github.com/cosmos/cosmos-sdk/types"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/internal/pricefeed"
)

const (
	stagingPrefix = ".devnet-init-"
	keyringDir    = "keyring-test"
)

// Init writes a devnet into home, which must be missing or empty. If it fails,
// home is left as it was.
func Init(home string, settings Settings) (err error) {
	if err := settings.Validate(); err != nil {
		return err
	}
	// A search for a key leaves an empty keyring behind. Rmdir removes nothing else.
	_ = syscall.Rmdir(filepath.Join(home, keyringDir))
	entries, err := os.ReadDir(home)
	missing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !missing {
		return fmt.Errorf("cannot use %s as a home: %w", home, err)
	}
	for _, entry := range entries {
		// A staging directory is what a killed Init leaves, and holds nothing of value.
		if !strings.HasPrefix(entry.Name(), stagingPrefix) {
			return fmt.Errorf("%s already holds files (%s) and is never overwritten: give --home a new or empty directory", home, entry.Name())
		}
	}
	if err := os.MkdirAll(home, 0o700); err != nil {
		return err
	}
	defer func() {
		if err != nil && missing {
			_ = os.Remove(home)
		}
	}()

	// Staging inside the home works where it is a mount point, a link or the working directory.
	staging, err := os.MkdirTemp(home, stagingPrefix)
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	if err := writeHome(staging, settings); err != nil {
		return err
	}
	names := []string{keyringDir, "data"}
	if settings.Validators > 1 {
		names = append(names, nodesDir)
	}
	// config goes last, since it marks the home as a devnet's.
	return moveAll(staging, home, append(names, "config")...)
}

func moveAll(from, to string, names ...string) error {
	for i, name := range names {
		if err := os.Rename(filepath.Join(from, name), filepath.Join(to, name)); err != nil {
			for _, moved := range names[:i] {
				err = errors.Join(err, os.Rename(filepath.Join(to, moved), filepath.Join(from, moved)))
			}
			return err
		}
	}
	return nil
}

func writeHome(home string, settings Settings) error {
	nodes := settings.Nodes(home)
	consensusKeys, err := writeNodes(nodes)
	if err != nil {
		return err
	}
	spec, err := makeKeys(nodes, consensusKeys)
	if err != nil {
		return fmt.Errorf("make the keys: %w", err)
	}
	spec.Time, spec.Simulated = time.Now().UTC(), settings.Simulated
	if err := writeGenesis(nodes, spec); err != nil {
		return fmt.Errorf("write the genesis: %w", err)
	}
	return settings.write(home)
}

func (n Node) writeConfig(peers string) error {
	comet := nodeconfig.Comet().SetRoot(n.Home)
	comet.Moniker = n.Name
	comet.Consensus.TimeoutCommit = n.BlockTime
	comet.ProxyApp = n.url(abciPort)
	comet.RPC.ListenAddress = n.url(RPCPort)
	comet.RPC.PprofListenAddress = ""
	comet.P2P.ListenAddress = n.url(P2PPort)
	comet.P2P.PersistentPeers = peers
	comet.P2P.PexReactor, comet.P2P.AddrBookStrict, comet.P2P.AllowDuplicateIP = false, false, true
	comet.Instrumentation.PrometheusListenAddr = n.Address(metricsPort)
	// At level info a node writes several lines for each block.
	comet.LogLevel = "warn"
	cmtconfig.WriteConfigFile(filepath.Join(n.Home, "config", "config.toml"), comet)

	server := nodeconfig.App()
	server.API.Address = n.url(RESTPort)
	server.GRPC.Address = n.Address(GRPCPort)
	serverconfig.WriteConfigFile(filepath.Join(n.Home, "config", "app.toml"), server)

	if err := pricefeed.WriteExample(n.Home); err != nil {
		return err
	}

	client := nodeconfig.DefaultClient()
	client.ChainID = ChainID
	client.Node = n.url(RPCPort)
	client.GRPC = n.Address(GRPCPort)
	client.KeyringBackend = keyring.BackendTest
	client.SkipConfirmation = true
	return client.Write(n.Home)
}

func makeKeys(nodes []Node, consensusKeys []cryptotypes.PubKey) (spec Spec, err error) {
	keys, err := keyring.New(sdk.KeyringServiceName(), keyring.BackendTest, nodes[0].Home, nil, app.GetEncoding().Codec)
	if err != nil {
		return spec, err
	}
	newKey := func(name string) (sdk.AccAddress, error) {
		record, _, err := keys.NewMnemonic(name, keyring.English, sdk.FullFundraiserPath, keyring.DefaultBIP39Passphrase, hd.Secp256k1)
		if err != nil {
			return nil, err
		}
		return record.GetAddress()
	}
	for _, name := range nodes[0].fundedKeys() {
		address, err := newKey(name)
		if err != nil {
			return spec, err
		}
		spec.Traders = append(spec.Traders, address)
	}
	for i, node := range nodes[1:] {
		operator, err := newKey(node.Name)
		if err != nil {
			return spec, err
		}
		spec.Others = append(spec.Others, Validator{node.Name, operator, consensusKeys[i+1]})
	}
	spec.Validator = consensusKeys[0]
	spec.Feeder, err = newKey(FeederName)
	return spec, err
}

func writeGenesis(nodes []Node, spec Spec) error {
	genesis, err := Genesis(spec)
	if err != nil {
		return err
	}
	state, err := json.Marshal(genesis)
	if err != nil {
		return err
	}
	doc := genutiltypes.NewAppGenesisWithVersion(ChainID, state)
	doc.GenesisTime = spec.Time
	doc.Consensus.Params = app.DefaultConsensusParams()
	return SaveGenesis(nodes, doc)
}
