package upgrading

import (
	"bytes"
	"fmt"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtconfig "github.com/cometbft/cometbft/config"
	"github.com/cometbft/cometbft/store"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"

	"github.com/clobchain/clobchain/app"
)

// Replay is what the first block must give on a node that has blocks and no state. An earlier release's
// genesis may start a new chain, so only that block's result tells which release the chain began with.
// The zero value checks nothing.
type Replay struct {
	height  int64
	appHash []byte
}

// ReplayAdvice is for a node whose blocks do not give the results that the chain has agreed on.
func ReplayAdvice() string {
	upgrade := app.LatestUpgrade()
	return fmt.Sprintf("blocks from before the upgrade %s need the %s binary: replay them with that, or use state sync to a height after the upgrade",
		upgrade.Name, upgrade.Previous)
}

// fromGenesis checks the start of a node that has no state.
func fromGenesis(serverCtx *server.Context, upgradeHeight int64) (Replay, error) {
	if upgradeHeight != 0 && !serverCtx.Config.StateSync.Enable {
		return Replay{}, fmt.Errorf("this node has no state to upgrade at height %d, and %s. A new chain needs no --%s", upgradeHeight, ReplayAdvice(), FlagHeight)
	}
	if !runsComet(serverCtx) {
		return Replay{}, nil
	}
	db, err := cmtconfig.DefaultDBProvider(&cmtconfig.DBContext{ID: "blockstore", Config: serverCtx.Config})
	if err != nil {
		return Replay{}, err
	}
	defer db.Close()
	blocks := store.NewBlockStore(db)
	// A block's header has the result of the block before it.
	second := blocks.LoadBlockMeta(blocks.Base() + 1)
	if second == nil {
		return Replay{}, nil
	}
	return Replay{height: blocks.Base(), appHash: second.Header.AppHash}, nil
}

// Guard returns an application that fails before it commits a first block with the wrong result, and so
// leaves the home fit for the right binary.
func (r Replay) Guard(application servertypes.Application) servertypes.Application {
	if r.height == 0 {
		return application
	}
	return replaying{application, r}
}

type replaying struct {
	servertypes.Application
	first Replay
}

func (r replaying) FinalizeBlock(req *abci.RequestFinalizeBlock) (*abci.ResponseFinalizeBlock, error) {
	res, err := r.Application.FinalizeBlock(req)
	if err == nil && req.Height == r.first.height && !bytes.Equal(res.AppHash, r.first.appHash) {
		return nil, fmt.Errorf("this binary and genesis do not give the result that the chain has for its first block, %d; %s", req.Height, ReplayAdvice())
	}
	return res, err
}
