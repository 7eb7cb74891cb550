package release_test

import (
	"strings"
	"time"

	upgrade "cosmossdk.io/x/upgrade/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	// winners is how many shorts the settlement of ETH-USD has to close, at one step a block.
	winners = 32
	// lastBlocks is how long before the halt the settlement starts and the short-term order is placed.
	lastBlocks = 30

	// The client ids of three bids at one price, in the order of their queue.
	firstBid, secondBid, thirdBid = 101, 102, 103
	bidPrice                      = "9900"
)

// commands are run by the release's command line, in this order.
const commands = `
# The price halves. bob closes his short before alice has paid her loss, and is left with a claim.
tx clob place-order BTC-USD buy 2 20000 --from alice
tx clob place-order BTC-USD sell 2 20000 --from bob
tx oracle set-price BTC-USD 10000 --from feeder
tx clob place-order BTC-USD sell 2 10000 --from carol
tx clob place-order BTC-USD buy 2 10000 --from bob

# An isolated long with brackets, against a cross short whose order is partly filled.
tx exchange set-leverage BTC-USD-FUT 5 --isolated --from alice
tx clob place-order BTC-USD-FUT sell 0.75 10000 --from carol
tx clob place-order BTC-USD-FUT buy 0.5 10000 --stop-loss 9000 --take-profit 12000 --from alice

tx clob place-order BTC-USD buy 0.1 9900 --client-id 101 --from carol
tx clob place-order BTC-USD sell 0.5 10500 --reduce-only --from alice
tx clob place-order BTC-USD sell 0.1 market --stop 8000 --from bob
tx clob place-order BTC-USD buy 0.1 7100 --take 7000 --from bob
tx clob place-order BTC-USD sell 0.1 market --trail 20% --from bob
tx clob place-order BTC-USD-FUT buy 1 9500 --twap-duration 5h --twap-interval 30m --from bob
tx clob place-order ETH-USDC sell 3 2000 --from bob
tx clob place-order ETH-USDC buy 1 2000 --from carol
tx clob place-order ETH-USDC buy 1 1400 --tif post-only --from alice
tx clob schedule-cancel 5h --from carol
tx clob register-key faucet --from alice
tx insurance underwrite BTC-USD 25000usdc --from bob
tx insurance redeem BTC-USD 5000usdc --from bob

# The long that will end ETH-USD.
tx exchange deposit 33000usdc --subaccount 1 --from alice
tx exchange set-leverage ETH-USD 20 --isolated --subaccount 1 --from alice
`

// startScene starts the release's chain, and fills it with all that lasts.
func (h home) startScene() {
	h.t.Helper()
	h.shortenVotes(time.Second)
	// The chain's own checks would collect alice's loss, and pay the claim with it.
	h.editGenesis(`"health_checks_per_block": 1000`, `"health_checks_per_block": 0`)
	h.editGenesis(`"settlement_steps_per_block": 1000`, `"settlement_steps_per_block": 1`)
	h.old().Start()
	for line := range strings.Lines(commands) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			h.run(line)
		}
	}

	carol, eth := h.trader("carol"), h.desk("carol", "ETH-USD").Market
	var msgs []sdk.Msg
	for number := uint32(1); number <= winners; number++ {
		id := exchange.SubaccountId{Owner: carol.Address(), Number: number}
		order, err := carol.Client().NewBuilder(h.ctx(), id).Order(&exchange.MarketInfo{Market: *eth}, client.Order{Side: client.Sell, Size: "10", Price: "2000"})
		require.NoError(h.t, err)
		msgs = append(msgs,
			&exchange.MsgDeposit{Sender: id.Owner, SubaccountNumber: number, Amount: sdk.NewInt64Coin(devnet.USDC, 3_000_000_000)},
			&clob.MsgPlaceOrder{Sender: id.Owner, Order: order})
	}
	_, err := carol.Do(h.ctx(), msgs...)
	require.NoError(h.t, err)
	h.run("tx clob place-order ETH-USD buy " + itoa(10*winners) + " 2000 --subaccount 1 --from alice")
	h.run("tx oracle set-price ETH-USD 1500 --from feeder")
}

// schedule has governance pass a plan.
func (h home) schedule(name string, height int64) {
	h.t.Helper()
	feeder := h.trader(devnet.FeederName)
	plan := &upgrade.MsgSoftwareUpgrade{Authority: app.Authority(), Plan: upgrade.Plan{Name: name, Height: height}}
	proposal, err := gov.NewMsgSubmitProposal([]sdk.Msg{plan}, sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 1_000_000)),
		feeder.Address(), "", "Upgrade", "To another release", false)
	require.NoError(h.t, err)
	_, err = feeder.Do(h.ctx(), proposal, &gov.MsgVote{ProposalId: 1, Voter: feeder.Address(), Option: gov.OptionYes})
	require.NoError(h.t, err)
	plans := upgrade.NewQueryClient(h.Conn())
	await(h.t, "the plan", func() bool {
		res, err := plans.CurrentPlan(h.ctx(), &upgrade.QueryCurrentPlanRequest{})
		return err == nil && res.Plan != nil
	})
}

// endScene adds what lasts only some blocks, just before the halt: a running settlement, and a short-term
// order in the middle of a queue.
func (h home) endScene(halt int64) {
	h.t.Helper()
	bob, alice, bobsDesk := h.trader("bob"), h.desk("alice", "BTC-USD"), h.desk("bob", "BTC-USD")
	liquidate := &exchange.MsgLiquidatePosition{
		Sender: bob.Address(), Subaccount: exchange.SubaccountId{Owner: h.trader("alice").Address(), Number: 1}, MarketId: h.desk("bob", "ETH-USD").Market.Id,
	}
	h.WaitForHeight(halt - lastBlocks)
	_, err := bob.Do(h.ctx(), liquidate)
	require.NoError(h.t, err)
	_, err = bobsDesk.Place(h.ctx(), client.Order{
		Side: client.Buy, Size: "0.1", Price: bidPrice, ClientID: secondBid, ShortTerm: true, Blocks: clob.ShortTermBlocks - 1,
	})
	require.NoError(h.t, err)
	_, err = alice.Place(h.ctx(), client.Order{Side: client.Buy, Size: "0.1", Price: bidPrice, ClientID: thirdBid})
	require.NoError(h.t, err)
}
