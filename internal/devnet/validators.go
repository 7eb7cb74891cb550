package devnet

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	cmtconfig "github.com/cometbft/cometbft/config"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	"github.com/cosmos/cosmos-sdk/x/genutil"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"

	"github.com/clobchain/clobchain/internal/nodeconfig"
)

const (
	// MaxValidators is the most that a devnet runs.
	MaxValidators = 10
	// nodePortStep is how far each node's ports are from those of the node before it.
	nodePortStep = 10
	nodesDir     = "nodes"
)

// Node is one validator of a devnet.
type Node struct {
	// Settings have this node's own port offset.
	Settings
	Name, Home string
}

// Nodes returns the validators of the devnet in home. The first has that home itself, with the keyring.
func (s Settings) Nodes(home string) []Node {
	nodes := []Node{{s, "devnet", home}}
	for i := 1; i < s.Validators; i++ {
		name := fmt.Sprintf("validator%d", i)
		s.PortOffset += nodePortStep
		nodes = append(nodes, Node{s, name, filepath.Join(home, nodesDir, name)})
	}
	return nodes
}

// Find returns all validators of the devnet that has a node in home, which may be any of them. If there is
// no such devnet, the error is fs.ErrNotExist.
func Find(home string) ([]Node, error) {
	home, err := filepath.Abs(home)
	if err != nil {
		return nil, err
	}
	for _, first := range []string{home, filepath.Dir(filepath.Dir(home))} {
		settings, err := ReadSettings(first)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		nodes := settings.Nodes(first)
		if slices.ContainsFunc(nodes, func(n Node) bool { return n.Home == home }) {
			return nodes, nil
		}
	}
	return nil, fs.ErrNotExist
}

// ListenAddresses returns every address that the devnet's nodes listen on.
func (s Settings) ListenAddresses() (addresses []string) {
	for _, node := range s.Nodes("") {
		for _, port := range []int{RPCPort, P2PPort, GRPCPort, RESTPort} {
			addresses = append(addresses, node.Address(port))
		}
	}
	return addresses
}

// Identity returns the node's id among peers and its consensus key. The first call makes them.
func (n Node) Identity() (id string, key cryptotypes.PubKey, err error) {
	cmtconfig.EnsureRoot(n.Home)
	return genutil.InitializeNodeValidatorFiles(nodeconfig.Comet().SetRoot(n.Home))
}

// writeNodes writes each node's keys and settings, and returns the consensus keys.
func writeNodes(nodes []Node) (keys []cryptotypes.PubKey, err error) {
	var peers []string
	for _, node := range nodes {
		id, key, err := node.Identity()
		if err != nil {
			return nil, fmt.Errorf("make the keys of %s: %w", node.Name, err)
		}
		keys, peers = append(keys, key), append(peers, id+"@"+node.Address(P2PPort))
	}
	for i, node := range nodes {
		if err := node.writeConfig(strings.Join(slices.Concat(peers[:i], peers[i+1:]), ",")); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// SaveGenesis gives every node this genesis.
func SaveGenesis(nodes []Node, genesis *genutiltypes.AppGenesis) error {
	for _, node := range nodes {
		if err := genutil.ExportGenesisFile(genesis, filepath.Join(node.Home, "config", "genesis.json")); err != nil {
			return err
		}
	}
	return nil
}
