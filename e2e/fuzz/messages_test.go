package fuzz_test

import (
	"reflect"
	"testing"
	"time"

	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// TestDamagedMessagesFailAlone signs what is left of a message after a mutation, so that it gets past the
// signature check, and also sends a damaged copy of the transaction. Each block checks the invariants.
func TestDamagedMessagesFailAlone(t *testing.T) {
	c := tu.NewChain(t, tu.WithReopenEvery(5))
	btc, spot, alice := c.Market("BTC-USD"), c.Market("ETH-USDC"), c.Trader("alice")
	alice.Must(alice.Buy(btc, "1", "20000"))
	c.Trader("bob").Must(c.Trader("bob").Sell(btc, "1", "20000", tu.IOC), c.Trader("bob").Sell(btc, "100", "20010"))
	mutator, outcomes := fuzz.NewMutator(), map[bool]int{}
	for range 20 {
		resting := alice.Buy(btc, "0.1", "19000", tu.StopLoss("18000"))
		var txs [][]byte
		for _, seed := range []sdk.Msg{
			resting, tu.Cancel(resting), alice.Sell(spot, "1", "2100"), alice.Sell(btc, "0.1", "18000", tu.Trail(10_000)),
			alice.Buy(btc, "0.5", "0", tu.Twap(5*time.Minute, time.Minute, 1000)),
			alice.Batch(alice.Buy(btc, "0.1", "20010", tu.ShortTerm), alice.Sell(btc, "0.1", "20100", tu.ShortTerm, tu.ReduceOnly)),
			&exchange.MsgWithdraw{Sender: alice.String(), Amount: tu.USDC("1")},
			&exchange.MsgSetLeverage{Sender: alice.String(), MarketId: btc.Id, Leverage: 5},
			&exchange.MsgIncreasePositionMargin{Sender: alice.String(), Destination: alice.ID, MarketId: btc.Id, Amount: tu.USDC("1")},
			&insurance.MsgUnderwrite{Sender: alice.String(), Ticker: btc.Ticker, Amount: tu.USDC("1")},
		} {
			for range 10 {
				msg := reflect.New(reflect.TypeOf(seed).Elem()).Interface().(sdk.Msg)
				if proto.Unmarshal(mutator.Mutate(must.Get(proto.Marshal(seed))), msg) != nil {
					continue
				}
				if signers, _, err := app.GetEncoding().Codec.GetMsgV1Signers(msg); err != nil || !alice.Address.Equals(sdk.AccAddress(signers[0])) {
					continue
				}
				tx := alice.Tx(msg)
				c.CheckTx(tx) // a refusal gives its sequence back
				txs = append(txs, tx, mutator.Mutate(tx))
			}
		}
		for _, result := range c.NextBlock(txs...).Txs {
			require.NotErrorIs(t, result.Err(), errorsmod.ErrPanic, "%x", result.Tx)
			outcomes[result.IsOK()]++
		}
		require.Empty(t, tu.Events[*exchange.EventItemFailed](c))
		c.Advance(20 * time.Second)
	}
	require.Greater(t, min(outcomes[true], outcomes[false]), 20, outcomes)
}
