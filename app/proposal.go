package app

import (
	"fmt"
	"math/big"
	"slices"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/app/internal/pricevotes"
	"github.com/clobchain/clobchain/app/internal/proposal"
)

// prepareProposal puts the price votes first. For the room that is left it chooses among the
// transactions that are authentic and sure to pay, within the limits that processProposal enforces.
func (app *App) prepareProposal(ctx sdk.Context, req *abci.RequestPrepareProposal) (*abci.ResponsePrepareProposal, error) {
	votes, room := app.priceVotes.Propose(ctx, req)
	limits := proposal.BlockLimits(ctx.ConsensusParams().Block.GetMaxGas())
	limits.Bytes, limits.NoNewOrders = room, app.afterOutage(ctx)

	state := app.committedState(req.Time)
	candidates := proposal.InSequence(app.lane.Candidates(state, req.Txs, limits), func(signer string) uint64 {
		sequence, _ := state.Sequence(signer)
		return sequence
	})
	payers := proposal.NewPayers(payerState{state, app}, req.Height, req.Time)
	candidates = slices.DeleteFunc(candidates, func(c proposal.Candidate) bool { return !payers.Admit(&c.Summary) })
	return &abci.ResponsePrepareProposal{Txs: append(votes, proposal.Select(candidates, limits)...)}, nil
}

// processProposal rejects a block whose price votes are false or that asks too much of a node. BaseApp logs the error.
func (app *App) processProposal(ctx sdk.Context, req *abci.RequestProcessProposal) (*abci.ResponseProcessProposal, error) {
	res, err := app.priceVotes.ProcessProposal(ctx, req)
	if err != nil {
		return nil, err
	}
	_, txs := pricevotes.Cut(req.Txs)
	state := app.committedState(req.Time)
	limits := proposal.BlockLimits(ctx.ConsensusParams().Block.GetMaxGas())
	if err := app.lane.Vet(state, txs, limits, proposal.NewPayers(payerState{state, app}, req.Height, req.Time)); err != nil {
		return nil, fmt.Errorf("the proposal of %X: %w", req.ProposerAddress, err)
	}
	return res, nil
}

// committedState is the last commit, as seen at the next block's time. Proposing, vetting and running
// a block all read it, so that they agree. Before a chain's first block it is empty.
func (app *App) committedState(blockTime time.Time) *lane.State {
	header := cmtproto.Header{ChainID: app.ChainID(), Time: blockTime}
	return app.lane.StateAt(sdk.NewContext(app.CommitMultiStore().CacheMultiStore(), header, false, app.Logger()))
}

// payerState answers what proposal.Payers asks of the chain.
type payerState struct {
	*lane.State
	app *App
}

func (s payerState) Spendable(account, denom string) *big.Int {
	return s.app.BankKeeper.SpendableCoin(s.Ctx, sdk.AccAddress(account), denom).Amount.BigInt()
}

func (s payerState) Granted(grant proposal.Grant) bool {
	authorization, _ := s.app.AuthzKeeper.GetAuthorization(s.Ctx, sdk.AccAddress(grant.Grantee), sdk.AccAddress(grant.Granter), grant.TypeURL)
	return authorization != nil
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
