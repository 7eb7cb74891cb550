package pricevotes

import (
	"bytes"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtencoding "github.com/cometbft/cometbft/crypto/encoding"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/oracle/types"
)

// verified is a block's votes, set against its last commit.
type verified struct {
	votes      []types.SignedPriceVote
	totalPower int64
	// leftOut are the validators that signed the commit and have no vote here.
	leftOut []string
}

// verify takes voters, their order and their power from the commit, which CometBFT has checked. tx may be nil.
//
// A proposer may leave votes out, as it must one that is too large, but has to keep a quorum. It always has
// one: the precommits that decided the last block all passed VerifyVoteExtension. The SDK's
// ValidateVoteExtensions would neither name those left out nor survive a validator that the state has lost.
func (h Handler) verify(ctx sdk.Context, tx []byte, commit abci.CommitInfo) (v verified, err error) {
	if v.votes, err = decode(tx, len(commit.Votes)); err != nil {
		return v, err
	}
	rest, accounted := v.votes, int64(0)
	for _, signer := range commit.Votes {
		address, power := signer.Validator.Address, signer.Validator.Power
		v.totalPower += power
		switch {
		case signer.BlockIdFlag != cmtproto.BlockIDFlagCommit:
		case len(rest) > 0 && bytes.Equal(rest[0].Validator, address):
			if rest[0].Power != power {
				return v, types.ErrInvalidVotes.Wrapf("%s has a power of %d, not %d", sdk.ConsAddress(address), power, rest[0].Power)
			}
			if err := h.authenticate(ctx, &rest[0], commit.Round); err != nil {
				return v, err
			}
			rest, accounted = rest[1:], accounted+power
		case h.hasKey(ctx, address):
			v.leftOut = append(v.leftOut, sdk.ConsAddress(address).String())
		default:
			accounted += power // no proposer could have shown its vote
		}
	}
	if len(rest) > 0 {
		return v, types.ErrInvalidVotes.Wrapf("the vote of %.20X is repeated, out of order or not in the last commit", rest[0].Validator)
	}
	if (tx != nil || h.required(ctx, len(commit.Votes))) && !types.IsQuorum(accounted, v.totalPower) {
		return v, types.ErrInvalidVotes.Wrapf("they have a power of %d out of %d, want more than two thirds", accounted, v.totalPower)
	}
	return v, nil
}

// required reports whether a block must carry votes. A chain that never had a validator price is spared
// them, and so is one whose blocks might be too small, where insisting would stop the chain.
func (h Handler) required(ctx sdk.Context, validators int) bool {
	params := ctx.ConsensusParams()
	if since := params.Abci.GetVoteExtensionsEnableHeight(); since == 0 || ctx.BlockHeight() <= since || validators == 0 {
		return false
	}
	blockBytes := params.Block.GetMaxBytes()
	if blockBytes < 0 {
		blockBytes = cmttypes.MaxBlockSizeBytes
	}
	inUse, err := h.Oracle.HasValidatorPrices(ctx)
	return err == nil && inUse && maxBytes(validators) <= (blockBytes-params.Evidence.GetMaxBytes())/2
}

func (h Handler) hasKey(ctx sdk.Context, validator sdk.ConsAddress) bool {
	_, err := h.Keys.GetPubKeyByConsAddr(ctx, validator)
	return err == nil
}

// authenticate checks that the validator signed the vote in this round of the last block.
func (h Handler) authenticate(ctx sdk.Context, vote *types.SignedPriceVote, round int32) error {
	validator := sdk.ConsAddress(vote.Validator)
	if len(vote.Extension) > types.MaxVoteBytes {
		return types.ErrInvalidVotes.Wrapf("the vote of %s has %d bytes, want at most %d", validator, len(vote.Extension), types.MaxVoteBytes)
	}
	stored, err := h.Keys.GetPubKeyByConsAddr(ctx, validator)
	if err != nil {
		return types.ErrInvalidVotes.Wrapf("%s: %s", validator, err)
	}
	key, err := cmtencoding.PubKeyFromProto(stored)
	if err != nil {
		return types.ErrInvalidVotes.Wrapf("%s: %s", validator, err)
	}
	signed := cmttypes.VoteExtensionSignBytes(ctx.ChainID(), &cmtproto.Vote{Extension: vote.Extension, Height: ctx.BlockHeight() - 1, Round: round})
	if !key.VerifySignature(signed, vote.Signature) {
		return types.ErrInvalidVotes.Wrapf("%s did not sign its vote for height %d, round %d", validator, ctx.BlockHeight()-1, round)
	}
	return nil
}
