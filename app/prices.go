package app

import (
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/pricevotes"
)

// blockVotes is the running block's transaction of price votes, which neither lane sees.
type blockVotes struct {
	// tx is nil if the block has none.
	tx     []byte
	result *abci.ExecTxResult
}

func (app *App) initPriceVotes() {
	app.priceVotes = pricevotes.Handler{Oracle: app.OracleKeeper, Keys: app.StakingKeeper, Prices: app.config.Prices}
	app.SetExtendVoteHandler(app.priceVotes.ExtendVote)
	app.SetVerifyVoteExtensionHandler(app.priceVotes.VerifyVoteExtension)
}

// takeVotes keeps a decided block's votes for applyVotes, and returns its other transactions.
func (app *App) takeVotes(txs [][]byte) (rest [][]byte) {
	app.votes.tx, rest = pricevotes.Cut(txs)
	return rest
}

func (app *App) applyVotes(ctx sdk.Context, commit abci.CommitInfo) {
	if app.votes.tx != nil {
		app.votes.result = app.priceVotes.Apply(ctx, app.votes.tx, commit)
	}
}

// withVotesResult undoes takeVotes for the results.
func (app *App) withVotesResult(rest []*abci.ExecTxResult) []*abci.ExecTxResult {
	if app.votes.tx == nil {
		return rest
	}
	return append([]*abci.ExecTxResult{app.votes.result}, rest...)
}
