package gov_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (d desk) pending() []exchange.PendingLaunch {
	d.t.Helper()
	res, err := exchange.NewQueryClient(d.Conn()).PendingLaunches(d.t.Context(), &exchange.QueryPendingLaunchesRequest{})
	require.NoError(d.t, err)
	return res.Launches
}

func TestOpenProposalKeepsItsMarket(t *testing.T) {
	d := newDesk(t)
	id := d.Accept(voted(d.instant(spot)).Msg())
	otherTicker := d.instant(spot)
	otherTicker.Ticker = "SOL-USDC"

	for _, d := range []desk{deskOf(t, d.ExportAndImport()), d} {
		require.Equal(t, []exchange.PendingLaunch{{Name: "SOL-USD", ProposalId: id}, {Name: "lamport against uusdc", ProposalId: id}}, d.pending())
		for _, l := range []exchange.Launch{otherTicker, d.instant(perpetual), d.instant(future)} {
			require.ErrorIs(t, d.alice.Do(l.Msg()).Err(), exchange.ErrLaunchProposed)
		}
		require.Equal(t, gov.StatusPassed, d.EndVoting(id).Status)
		require.Empty(t, d.pending())
		require.ErrorIs(t, d.alice.Do(otherTicker.Msg()).Err(), exchange.ErrMarketExists)
	}
}

func TestEndedProposalFreesItsMarket(t *testing.T) {
	for name, end := range map[string]func(d desk){
		"cancelled": func(d desk) {
			feeder := d.Account(devnet.FeederName)
			d.MustBlock(d.SignTx(feeder, &gov.MsgCancelProposal{ProposalId: 1, Proposer: feeder.String()}))
		},
		"short of its deposit": func(d desk) {
			d.Advance(time.Hour)
			d.MustBlock()
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			submit := d.Proposal(voted(d.instant(perpetual)).Msg())
			submit.InitialDeposit = sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 500_000))
			d.MustBlock(d.SignTx(d.Account(devnet.FeederName), submit))
			require.ErrorIs(t, d.alice.Do(d.instant(perpetual).Msg()).Err(), exchange.ErrLaunchProposed)
			end(d)
			require.Empty(t, d.pending())
			d.launch(d.instant(perpetual))
		})
	}
}

func TestSecondProposalForAMarketFails(t *testing.T) {
	d := newDesk(t)
	first, second := d.Accept(voted(d.instant(perpetual)).Msg()), d.Accept(voted(d.instant(future)).Msg())
	require.Equal(t, gov.StatusPassed, d.EndVoting(first).Status)
	require.Contains(t, d.FindProposal(second).FailedReason, exchange.ErrMarketExists.Error())
	require.Equal(t, perpetual, d.Market("SOL-USD").Kind)
}
