package app

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	govv1 "github.com/cosmos/cosmos-sdk/x/gov/types/v1"

	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
)

// initListing connects the launching of markets to the stock modules.
func (app *App) initListing() {
	app.ExchangeKeeper.SetListing(exchangekeeper.Listing{
		Bank: app.BankKeeper, FundCommunityPool: app.DistributionKeeper.FundCommunityPool,
		StakingDenom: app.StakingKeeper.BondDenom, HasProposal: app.GovKeeper.Proposals.Has,
	})
	app.GovKeeper.SetHooks(launchHooks{&app.Keepers})
}

// launchHooks tell the exchange which markets open proposals would launch.
type launchHooks struct{ *Keepers }

// AfterProposalSubmission also refuses a ticker that is taken: tickers are never freed, so the vote would be in vain.
func (h launchHooks) AfterProposalSubmission(ctx context.Context, id uint64) error {
	proposal, err := h.GovKeeper.Proposals.Get(ctx, id)
	if err != nil {
		return err
	}
	launches := launchesIn(proposal.GetMsgs())
	for _, launch := range launches {
		if market, err := h.ExchangeKeeper.MarketID(ctx, launch.Ticker); err == nil {
			return exchangetypes.ErrMarketExists.Wrapf("market %d has the ticker %s", market, launch.Ticker)
		}
	}
	h.ExchangeKeeper.NoteProposal(ctx, id, launches)
	return nil
}

func (h launchHooks) AfterProposalFailedMinDeposit(ctx context.Context, id uint64) error {
	h.ExchangeKeeper.ForgetProposal(ctx, id)
	return nil
}

// AfterProposalVotingPeriodEnded is also called for an expedited proposal that goes on as an ordinary one.
func (h launchHooks) AfterProposalVotingPeriodEnded(ctx context.Context, id uint64) error {
	open, err := h.GovKeeper.VotingPeriodProposals.Has(ctx, id)
	if err == nil && !open {
		h.ExchangeKeeper.ForgetProposal(ctx, id)
	}
	return err
}

func (launchHooks) AfterProposalDeposit(context.Context, uint64, sdk.AccAddress) error { return nil }
func (launchHooks) AfterProposalVote(context.Context, uint64, sdk.AccAddress) error    { return nil }

// noteOpenProposals builds the same index from a genesis.
func (app *App) noteOpenProposals(ctx context.Context) error {
	return app.GovKeeper.Proposals.Walk(ctx, nil, func(id uint64, proposal govv1.Proposal) (bool, error) {
		if proposal.Status == govv1.StatusDepositPeriod || proposal.Status == govv1.StatusVotingPeriod {
			app.ExchangeKeeper.NoteProposal(ctx, id, launchesIn(proposal.GetMsgs()))
		}
		return false, nil
	})
}

// launchesIn finds no launch in messages that could not be unpacked, since those never run.
func launchesIn(msgs []sdk.Msg, unpackErr error) (launches []exchangetypes.Launch) {
	if unpackErr != nil {
		return nil
	}
	for _, msg := range msgs {
		switch msg := msg.(type) {
		case exchangetypes.LaunchMsg:
			if launch := msg.Launch(); launch.Validate() == nil {
				launches = append(launches, launch)
			}
		case *authz.MsgExec:
			launches = append(launches, launchesIn(msg.GetMessages())...)
		}
	}
	return launches
}
