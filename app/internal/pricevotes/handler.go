package pricevotes

import (
	"context"
	"slices"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/x/oracle/types"
)

// Oracle stores the prices.
type Oracle interface {
	ApplyVotes(ctx context.Context, votes []types.SignedPriceVote, totalPower int64) error
	HasValidatorPrices(ctx context.Context) (bool, error)
}

// Handler is the validator oracle's part in each step of consensus.
type Handler struct {
	Oracle Oracle
	Keys   baseapp.ValidatorStore
	// Prices gives this node's vote, in order of symbol, and must not wait. With nil, the vote is empty.
	Prices func() []types.SymbolPrice
}

// ExtendVote adds this node's prices to its precommit. BaseApp answers an error with an empty vote.
func (h Handler) ExtendVote(sdk.Context, *abci.RequestExtendVote) (*abci.ResponseExtendVote, error) {
	var vote types.PriceVote
	if h.Prices != nil {
		vote.Prices = h.Prices()
	}
	extension, err := vote.Marshal()
	if err == nil {
		_, err = types.DecodeVote(extension)
	}
	return &abci.ResponseExtendVote{VoteExtension: extension}, err
}

// VerifyVoteExtension refuses only what is too large. Refusing an extension discards its precommit, and a
// validator whose prices cannot be read should still help to make blocks.
func (Handler) VerifyVoteExtension(_ sdk.Context, req *abci.RequestVerifyVoteExtension) (*abci.ResponseVerifyVoteExtension, error) {
	if len(req.VoteExtension) > types.MaxVoteBytes {
		return &abci.ResponseVerifyVoteExtension{Status: abci.ResponseVerifyVoteExtension_REJECT}, nil
	}
	return &abci.ResponseVerifyVoteExtension{Status: abci.ResponseVerifyVoteExtension_ACCEPT}, nil
}

// Propose returns what a proposal starts with, the transaction of votes or nothing, and the bytes that are left.
func (h Handler) Propose(ctx sdk.Context, req *abci.RequestPrepareProposal) (txs [][]byte, room int64) {
	var votes []types.SignedPriceVote
	for _, v := range req.LocalLastCommit.Votes {
		vote := types.SignedPriceVote{Validator: v.Validator.Address, Power: v.Validator.Power, Extension: v.VoteExtension, Signature: v.ExtensionSignature}
		// CometBFT adds precommits that come late without asking VerifyVoteExtension.
		if v.BlockIdFlag == cmtproto.BlockIDFlagCommit && h.authenticate(ctx, &vote, req.LocalLastCommit.Round) == nil {
			votes = append(votes, vote)
		}
	}
	priced := slices.ContainsFunc(votes, func(v types.SignedPriceVote) bool { return len(v.Extension) > 0 })
	if !priced && !h.required(ctx, len(req.LocalLastCommit.Votes)) {
		return nil, req.MaxTxBytes
	}
	tx := Encode(votes)
	size := cmttypes.ComputeProtoSizeForTxs([]cmttypes.Tx{tx})
	if size > req.MaxTxBytes {
		ctx.Logger().Error("the price votes do not fit in a block: raise block.max_bytes", "bytes", size, "room", req.MaxTxBytes)
		return nil, req.MaxTxBytes
	}
	return [][]byte{tx}, req.MaxTxBytes - size
}

// ProcessProposal rejects a block whose votes are false or missing. BaseApp logs the error.
func (h Handler) ProcessProposal(ctx sdk.Context, req *abci.RequestProcessProposal) (*abci.ResponseProcessProposal, error) {
	tx, _ := Cut(req.Txs)
	if _, err := h.verify(ctx, tx, req.ProposedLastCommit); err != nil {
		return nil, err
	}
	return &abci.ResponseProcessProposal{Status: abci.ResponseProcessProposal_ACCEPT}, nil
}

// Apply runs a decided block's transaction of votes. It checks it again, so that no price rests on
// ProcessProposal, which a node that is catching up never runs. If it fails, it fails alone.
func (h Handler) Apply(ctx sdk.Context, tx []byte, commit abci.CommitInfo) *abci.ExecTxResult {
	branch, write := ctx.WithEventManager(sdk.NewEventManager()).CacheContext()
	if err := h.apply(branch, tx, commit); err != nil {
		return sdkerrors.ResponseExecTxResultWithEvents(err, 0, 0, nil, false)
	}
	write()
	return &abci.ExecTxResult{Events: branch.EventManager().ABCIEvents()}
}

func (h Handler) apply(ctx sdk.Context, tx []byte, commit abci.CommitInfo) error {
	checked, err := h.verify(ctx, tx, commit)
	if err != nil {
		return err
	}
	if len(checked.leftOut) > 0 {
		event := &types.EventPriceVotesLeftOut{Proposer: sdk.ConsAddress(ctx.BlockHeader().ProposerAddress).String(), Validators: checked.leftOut}
		ctx.Logger().Warn("the proposer left price votes out", "height", ctx.BlockHeight(), "proposer", event.Proposer, "validators", event.Validators)
		if err := ctx.EventManager().EmitTypedEvent(event); err != nil {
			return err
		}
	}
	return h.Oracle.ApplyVotes(ctx, checked.votes, checked.totalPower)
}
