package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	govtypes "github.com/cosmos/cosmos-sdk/x/gov/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"

	"github.com/clobchain/clobchain/x/exchange/types"
)

// GovHooks returns what x/gov must call, so that the exchange knows which markets open proposals would launch.
func (k *Keeper) GovHooks() govtypes.GovHooks { return govHooks{k} }

type govHooks struct{ k *Keeper }

// AfterProposalSubmission also refuses a ticker that is taken, for which the vote would be in vain.
func (h govHooks) AfterProposalSubmission(ctx context.Context, id uint64) error {
	proposal, err := h.k.with.Proposals.Get(ctx, id)
	if err != nil {
		return err
	}
	launches := launchesIn(proposal.GetMsgs())
	for _, launch := range launches {
		if err := h.k.read(ctx).CheckTickerFree(launch); err != nil {
			return err
		}
	}
	h.k.noteProposal(ctx, id, launches)
	return nil
}

func (h govHooks) AfterProposalFailedMinDeposit(ctx context.Context, id uint64) error {
	h.k.forgetProposal(ctx, id)
	return nil
}

// AfterProposalVotingPeriodEnded is also called for an expedited proposal that goes on as an ordinary one.
func (h govHooks) AfterProposalVotingPeriodEnded(ctx context.Context, id uint64) error {
	proposal, err := h.k.with.Proposals.Get(ctx, id)
	if err == nil && !isOpen(proposal) {
		h.k.forgetProposal(ctx, id)
	}
	return err
}

func (govHooks) AfterProposalDeposit(context.Context, uint64, sdk.AccAddress) error { return nil }
func (govHooks) AfterProposalVote(context.Context, uint64, sdk.AccAddress) error    { return nil }

// noteOpenProposals builds the same index from a genesis.
func (k *Keeper) noteOpenProposals(ctx context.Context) error {
	return k.with.Proposals.Walk(ctx, nil, func(id uint64, proposal gov.Proposal) (bool, error) {
		if isOpen(proposal) {
			k.noteProposal(ctx, id, launchesIn(proposal.GetMsgs()))
		}
		return false, nil
	})
}

func isOpen(p gov.Proposal) bool {
	return p.Status == gov.StatusDepositPeriod || p.Status == gov.StatusVotingPeriod
}

// launchesIn finds no launch in messages that could not be unpacked, since those never run.
func launchesIn(msgs []sdk.Msg, unpackErr error) (launches []types.Launch) {
	if unpackErr != nil {
		return nil
	}
	for _, msg := range msgs {
		switch msg := msg.(type) {
		case types.LaunchMsg:
			if launch := msg.Launch(); launch.Validate() == nil {
				launches = append(launches, launch)
			}
		case *authz.MsgExec:
			launches = append(launches, launchesIn(msg.GetMessages())...)
		}
	}
	return launches
}
