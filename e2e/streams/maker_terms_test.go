package streams_test

import (
	"context"
	"os"
	"strings"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/maker"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/testutil/node"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func shortenVotes(t *testing.T, n *node.Node) {
	t.Helper()
	path := n.ConfigFile("genesis.json")
	shorten := strings.NewReplacer(`"voting_period": "30s"`, `"voting_period": "1s"`, `"expedited_voting_period": "15s"`, `"expedited_voting_period": "0.500s"`)
	genesis := shorten.Replace(string(must.Get(os.ReadFile(path))))
	require.Contains(t, genesis, `"voting_period": "1s"`)
	require.NoError(t, os.WriteFile(path, []byte(genesis), 0o600))
}

// changeMarket proposes and votes in one transaction, and returns once the market has changed.
func (s scene) changeMarket(proposalID uint64, update exchange.MarketUpdate) {
	terms := func() exchange.Market {
		return must.Get(s.direct.Exchange.Market(s.ctx, &exchange.QueryMarketRequest{MarketId: update.MarketId})).Market.Market
	}
	was := terms()
	voter := s.desk(s.direct, "feeder", was.Ticker).trader
	msgs := []sdk.Msg{&exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: update}}
	deposit := sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 1_000_000))
	_, err := voter.Do(s.ctx, must.Get(gov.NewMsgSubmitProposal(msgs, deposit, voter.Address(), "", "New terms", "New terms", false)),
		&gov.MsgVote{ProposalId: proposalID, Voter: voter.Address(), Option: gov.OptionYes})
	require.NoError(s.t, err)
	s.await("the new terms", func() bool { return terms().StepQuantums != was.StepQuantums })
}

func testNewTerms(s scene) {
	carol, bob := s.desk(s.direct, "carol", "ETH-USD"), s.desk(s.direct, "bob", "ETH-USD")
	m := must.Get(maker.New(s.ctx, carol.trader, maker.Config{Market: "ETH-USD", Size: "1.5", Levels: 2, Spacing: "1", MaxPosition: "20", StopLimit: patience}))
	ctx, stop := context.WithCancel(s.ctx)
	defer stop()
	stopped := make(chan error, 1)
	go func() { stopped <- m.Run(ctx) }()
	carol.awaitQuotes("buy 1.5@1999", "buy 1.5@1998", "sell 1.5@2001", "sell 1.5@2002")

	// The fill has the maker quote again, and the refusal tells it of the change.
	s.changeMarket(1, exchange.MarketUpdate{MarketId: carol.Market.Id, DisplayTick: "5", DisplayStep: "1"})
	bob.place(client.Order{Side: client.Buy, Size: "1", Price: "2005", TimeInForce: client.IOC, ShortTerm: true})
	carol.awaitQuotes("buy 1@1995", "buy 1@1990", "sell 1@2005", "sell 1@2010")

	s.changeMarket(2, exchange.MarketUpdate{MarketId: carol.Market.Id, DisplayStep: "2"})
	require.ErrorContains(s.t, <-stopped, "a quote of 1.5 is less than the step of ETH-USD, 2")
	require.Empty(s.t, carol.quotes())
	require.Zero(s.t, carol.deadline())
}
