package risk_test

import (
	"testing"
	"time"

	"cosmossdk.io/collections"
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/runtime"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestSettlementItemThatKeepsFailingHoldsUpNoOther(t *testing.T) {
	for phase, other := range map[exchange.SettlementPhase]string{
		exchange.SETTLEMENT_PHASE_CLOSING: "998000", // no share is known until every position is closed
		exchange.SETTLEMENT_PHASE_PAYING:  "1000000",
	} {
		t.Run(phase.String(), func(t *testing.T) {
			w := newWorld(t, withParams(func(p *exchange.Params) { p.SettlementStepsPerBlock = 1 }))
			first, second := w.alice, w.bob
			if second.String() < first.String() {
				first, second = second, first
			}
			w.trade(w.btc, first, second, "1", "20000")
			w.trade(w.eth, w.carol, w.dave, "1", "2000")
			demolish := func(m *tu.Market) *exchange.MsgUpdateDerivativeMarket {
				return &exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: exchange.MarketUpdate{MarketId: m.Id, Status: exchange.MARKET_STATUS_DEMOLISHED}}
			}
			w.MustPass(demolish(w.btc), demolish(w.eth))

			// No input makes an item fail, so the test damages a record, and runs the step on a branch of the state.
			schema := collections.NewSchemaBuilder(runtime.NewKVStoreService(w.App().StoreKey(exchange.StoreKey)))
			states := collections.NewMap(schema, collections.NewPrefix(2), "states", collections.Uint32Key, codec.CollValue[exchange.MarketState](app.GetEncoding().Codec))
			records := collections.NewMap(schema, collections.NewPrefix(3), "subaccounts", collections.PairKeyCodec(collections.StringKey, collections.Uint32Key), collections.BytesValue)
			ctx := w.Ctx()
			run := func(blocks int) {
				for range blocks {
					ctx = ctx.WithBlockTime(ctx.BlockTime().Add(10 * time.Second)).WithBlockHeight(ctx.BlockHeight() + 1)
					require.NoError(t, w.App().ExchangeKeeper.BeginBlock(ctx))
					w.App().ExchangeKeeper.EndBlock(ctx)
				}
			}
			phaseOf := func(m *tu.Market) exchange.SettlementPhase { return must.Get(states.Get(ctx, m.Id)).Settlement.Phase }
			keyOf := func(trader tu.Trader) collections.Pair[string, uint32] {
				return collections.Join(trader.String(), uint32(0))
			}
			available := func(trader tu.Trader) string {
				var s exchange.Subaccount
				require.NoError(t, s.Unmarshal(must.Get(records.Get(ctx, keyOf(trader)))))
				return usd(s.Available("uusdc"))
			}
			if phase == exchange.SETTLEMENT_PHASE_PAYING {
				run(2)
			}
			sound := must.Get(records.Get(ctx, keyOf(first)))
			require.NoError(t, records.Set(ctx, keyOf(first), []byte{0xff}))

			run(20)
			require.Equal(t, []exchange.SettlementPhase{phase, exchange.SETTLEMENT_PHASE_DONE}, []exchange.SettlementPhase{phaseOf(w.btc), phaseOf(w.eth)})
			require.Equal(t, []string{other, "1000000", "1000000"}, []string{available(second), available(w.carol), available(w.dave)})

			require.NoError(t, records.Set(ctx, keyOf(first), sound))
			run(12)
			require.Equal(t, exchange.SETTLEMENT_PHASE_DONE, phaseOf(w.btc), "it ends once the fault is mended")
			require.Equal(t, []string{"1000000", "1000000"}, []string{available(first), available(second)})
			for _, result := range w.App().ExchangeKeeper.CheckInvariants(ctx.WithBlockHeight(w.Height())) {
				require.Empty(t, result.Failure, result.Name)
			}
		})
	}
}
