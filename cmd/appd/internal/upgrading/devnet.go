package upgrading

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"cosmossdk.io/log"
	cmtconfig "github.com/cometbft/cometbft/config"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	"github.com/spf13/viper"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// AlignDevnet chooses one upgrade height for all validators of the devnet that has a node in home, if that
// node needs one. Validators stop at different heights, and this binary cannot run the old blocks that
// some lack. So those that are behind get a copy of the databases of the one that is furthest.
func AlignDevnet(home string) error {
	nodes, err := devnet.Find(home)
	if errors.Is(err, fs.ErrNotExist) || len(nodes) == 1 {
		return nil
	}
	if err != nil {
		return err
	}
	// The validators may all be starting at once. The first to get here does the work.
	unlock, err := devnet.Lock(nodes[0].Home)
	if err != nil {
		return err
	}
	defer unlock()

	own, err := inspect(home)
	if err != nil || !own.old || own.check() == nil {
		return err
	}
	var members []member
	for _, node := range nodes {
		m, err := inspect(node.Home)
		if err != nil {
			return fmt.Errorf("the devnet's validators upgrade to %s together, and must all be stopped first: %w", app.LatestUpgrade().Name, err)
		}
		members = append(members, m)
	}
	return align(members)
}

// member is a stopped node of a devnet.
type member struct {
	situation
	config *cmtconfig.Config
	comet  comet
	// old is set if its state has not had the upgrade.
	old bool
}

func inspect(home string) (m member, err error) {
	if m.config, err = readConfig(home); err != nil {
		return m, err
	}
	db, err := appdb.Open(home)
	if err != nil && strings.Contains(err.Error(), syscall.EAGAIN.Error()) {
		return m, fmt.Errorf("the node in %s is running", home)
	}
	if err != nil {
		return m, err
	}
	a, err := app.New(log.NewNopLogger(), db, app.Config{Home: home}, baseapp.SetIAVLDisableFastNode(true))
	if err != nil {
		return m, errors.Join(err, db.Close())
	}
	defer a.Close()
	m.old = a.NeedsUpgrade()
	if m.situation, err = situationOf(a, home); err != nil {
		return m, err
	}
	m.comet, err = readComet(m.config)
	return m, err
}

func readConfig(home string) (*cmtconfig.Config, error) {
	file, config := viper.New(), nodeconfig.Comet()
	file.SetConfigFile(filepath.Join(home, "config", "config.toml"))
	if err := cmp.Or(file.ReadInConfig(), file.Unmarshal(config)); err != nil {
		return nil, fmt.Errorf("read %s: %w", file.ConfigFileUsed(), err)
	}
	return config.SetRoot(home), nil
}

func align(members []member) error {
	furthest := slices.MaxFunc(members, func(a, b member) int { return cmp.Compare(a.height, b.height) })
	var keys []cmttypes.Address
	for _, m := range members {
		keys = append(keys, m.comet.address)
		furthest.reached = max(furthest.reached, m.comet.reached)
	}
	furthest.decidesAlone = furthest.comet.controlledBy(keys...)
	if furthest.old {
		if err := furthest.check(); err != nil {
			return err
		}
	}
	for _, m := range members {
		if m.height < furthest.height && (m.old || m.height == 0) {
			if err := copyChain(furthest.config, m.config); err != nil {
				return fmt.Errorf("bring %s up to height %d: %w", m.config.RootDir, furthest.height, err)
			}
		}
	}
	if !furthest.old {
		return nil
	}
	for _, m := range members {
		if err := recordHeight(m.config.RootDir, furthest.next()); err != nil {
			return err
		}
	}
	return nil
}

// copyChain leaves the node its keys, its record of what it has signed, and its history, which catches up by
// itself. The application's database goes last, so that a copy that is cut short is made again.
func copyChain(from, to *cmtconfig.Config) error {
	for _, name := range []string{"blockstore.db", "state.db", "tx_index.db"} {
		if err := replaceDir(filepath.Join(from.DBDir(), name), filepath.Join(to.DBDir(), name)); err != nil {
			return err
		}
	}
	const application = "data/application.db"
	return replaceDir(filepath.Join(from.RootDir, application), filepath.Join(to.RootDir, application))
}

func replaceDir(from, to string) error {
	if _, err := os.Stat(from); errors.Is(err, fs.ErrNotExist) {
		return nil // a node need not index transactions
	}
	staging := to + ".copy"
	if err := os.RemoveAll(staging); err != nil {
		return err
	}
	if err := os.CopyFS(staging, os.DirFS(from)); err != nil {
		return err
	}
	if err := os.RemoveAll(to); err != nil {
		return err
	}
	return os.Rename(staging, to)
}
