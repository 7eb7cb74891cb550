// Package keeper connects the order book to the chain: messages, queries, genesis, and the block steps.
package keeper

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/internal/engine"
	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	"github.com/clobchain/clobchain/x/internal/clearing"
)

// keptViews is how many heights have a View. A query whose context was made just before a commit
// still finds the one that goes with its state.
const keptViews = 4

// Modules are the others that the Keeper works with.
type Modules struct {
	Accounts types.AccountKeeper
	Exchange *exchangekeeper.Keeper
}

// Keeper is the order book module.
type Keeper struct {
	env       *engine.Env
	accounts  types.AccountKeeper
	authority string

	// views has the latest Views, newest first. Queries read it without a lock.
	views atomic.Pointer[[]*memclob.View]

	// mu guards the rest.
	mu  sync.Mutex
	mem *memclob.MemClob
	// inBlock is true from BeginBlock until the commit, while mem is ahead of the committed state.
	inBlock  bool
	blockTxs []types.BlockTx
	// uncommitted is the View of a block between its EndBlock and its commit.
	uncommitted *memclob.View
	// mempool and pending count the short-term transactions that have passed CheckTx since the last commit.
	mempool *engine.Session
	pending memclob.Pending
}

// NewKeeper returns the module. authority is the address that may change its parameters.
func NewKeeper(key, transientKey storetypes.StoreKey, with Modules, authority string) *Keeper {
	k := &Keeper{env: &engine.Env{Key: key, TransientKey: transientKey, Exchange: clearing.EnvOf(with.Exchange)}, accounts: with.Accounts, authority: authority}
	k.env.Exchange.WithBook = k.withBook
	return k
}

// SetPlacementGuard lets a chain refuse orders by rules of its own. The guard sees every order, also
// those that the chain generates, after its funds are held. It must be deterministic and write nothing.
func (k *Keeper) SetPlacementGuard(guard func(sdk.Context, *types.Order) error) { k.env.Guard = guard }

// Params returns the parameters.
func (k *Keeper) Params(ctx context.Context) types.Params {
	return k.env.Store(sdk.UnwrapSDKContext(ctx)).Params()
}

// Invalidate makes the next block rebuild the MemClob, and what the exchange keeps in memory. Call it when
// the store has been changed from outside, as by a migration.
func (k *Keeper) Invalidate() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.mem = nil
	k.env.Exchange.Invalidate()
}

// build returns the MemClob of the state in ctx, which is that after the block at height. It uses no gas.
func (k *Keeper) build(ctx sdk.Context, height int64) (*memclob.MemClob, *memclob.View) {
	state := k.env.Store(ctx.WithGasMeter(storetypes.NewInfiniteGasMeter()))
	mem := memclob.Rebuild(state.AllBooked(), state.Logs())
	return mem, mem.Publish(height)
}

func (k *Keeper) rebuild(ctx sdk.Context, height int64) {
	mem, view := k.build(ctx, height)
	k.mem, k.inBlock, k.mempool = mem, false, nil
	k.views.Store(&[]*memclob.View{view})
}

// catchUp rebuilds the MemClob if it is behind the committed state in ctx, as after a start or a state sync.
func (k *Keeper) catchUp(ctx sdk.Context) {
	if k.mem == nil || !k.inBlock && k.mem.Height() < ctx.BlockHeight() {
		k.rebuild(ctx, ctx.BlockHeight())
	}
}

func (k *Keeper) publish(view *memclob.View) {
	older := *k.views.Load()
	views := append([]*memclob.View{view}, older[:min(len(older), keptViews-1)]...)
	k.views.Store(&views)
}

// LatestView returns the book after the last committed block. It is safe to call at any time, with a
// query's or the check state's context.
func (k *Keeper) LatestView(ctx sdk.Context) *memclob.View { return k.currentViews(ctx)[0] }

func (k *Keeper) currentViews(ctx sdk.Context) []*memclob.View {
	if views := k.views.Load(); views != nil && (ctx.ExecMode() == sdk.ExecModeFinalize || (*views)[0].Height >= ctx.BlockHeight()) {
		return *views
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.catchUp(ctx)
	return *k.views.Load()
}

// viewAt returns the View that goes with a query's state, or nil if that is too old.
func (k *Keeper) viewAt(ctx sdk.Context) *memclob.View {
	views := k.currentViews(ctx)
	if i := slices.IndexFunc(views, func(v *memclob.View) bool { return v.Height == ctx.BlockHeight() }); i >= 0 {
		return views[i]
	}
	return nil
}
