package app

import (
	"math"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

// prepareProposal puts the price votes first, and chooses from all that waits for the room that is left.
func (app *App) prepareProposal(ctx sdk.Context, req *abci.RequestPrepareProposal) (*abci.ResponsePrepareProposal, error) {
	votes, room := app.priceVotes.Propose(ctx, req)
	limits := proposal.Limits{Bytes: room, Gas: math.MaxUint64, Actions: proposal.MaxActions, NoNewOrders: app.afterOutage(ctx)}
	if block := ctx.ConsensusParams().Block; block != nil && block.MaxGas > 0 {
		limits.Gas = uint64(block.MaxGas)
	}
	candidates := proposal.InSequence(app.lane.Candidates(req.Txs), func(signer string) uint64 {
		sequence, _ := app.AccountKeeper.GetSequence(ctx, sdk.AccAddress(signer)) // 0 for an unknown account
		return sequence
	})
	return &abci.ResponsePrepareProposal{Txs: append(votes, proposal.Select(candidates, limits)...)}, nil
}

// afterOutage reports whether the block's time is so far behind this node's clock that its prices
// only look fresh. A block takes its time from the votes on the one before, so the first after a
// halt still has the time from before it.
func (app *App) afterOutage(ctx sdk.Context) bool {
	params := app.OracleKeeper.Params(ctx)
	now := time.Now
	if app.config.Clock != nil {
		now = app.config.Clock
	}
	return params.MaxPriceAgeSeconds > 0 && now().Unix()-ctx.BlockTime().Unix() > params.MaxPriceAgeSeconds
}
