package release_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	genutil "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// state is an exported genesis of either release.
type state struct {
	path      string
	bank      bank.GenesisState
	clob      clob.GenesisState
	exchange  exchange.GenesisState
	insurance insurance.GenesisState
}

// export reads a stopped node.
func (h home) export() *state {
	h.t.Helper()
	s := &state{path: filepath.Join(h.t.TempDir(), "exported.json")}
	h.MustRun("export", "--output-document", s.path)
	genesis, err := genutil.AppGenesisFromFile(s.path)
	require.NoError(h.t, err)
	var modules app.GenesisState
	require.NoError(h.t, json.Unmarshal(genesis.AppState, &modules))
	for name, into := range map[string]proto.Message{
		bank.ModuleName: &s.bank, clob.ModuleName: &s.clob, exchange.ModuleName: &s.exchange, insurance.ModuleName: &s.insurance,
	} {
		require.NoError(h.t, app.GetEncoding().Codec.UnmarshalJSON(modules[name], into), name)
	}
	return s
}

// settling tells the subaccounts of the running settlement, which each block changes.
func settling(id exchange.SubaccountId) bool { return id.Number != 0 }

// property lists what the traders own, apart from the settlement. A claim counts as balance, since the
// upgrade may pay it.
func (s *state) property() (lines []string) {
	add := func(values ...any) { lines = append(lines, fmt.Sprintln(values...)) }
	owners := map[string]bool{}
	for _, account := range s.exchange.Subaccounts {
		if settling(account.Id) {
			continue
		}
		owners[account.Id.Owner] = true
		add(account.Id, "nonce", account.TradeNonce, "cancels at", account.CancelTime)
		var claims units.Amount
		for _, p := range account.Positions {
			claims = claims.Add(p.Claims)
			if p.Quantums != 0 {
				add(account.Id, "position", p.MarketId, p.Quantums, p.EntryCost, p.Margin, p.FundingIndex, p.Leverage, p.Isolated)
			}
		}
		for _, b := range account.Balances {
			total, available := b.Total, b.Available
			if b.Denom == devnet.USDC {
				total, available = total.Add(claims), available.Add(claims)
			}
			add(account.Id, "balance", b.Denom, total, available)
		}
	}
	for _, b := range s.bank.Balances {
		if owners[b.Address] {
			add("bank", b.Address, b.Coins)
		}
	}
	// An order's state has its hold, its trigger and its place in the queue.
	for _, order := range s.clob.Orders {
		add("order", order.String())
	}
	for _, key := range s.clob.TradingKeys {
		add("key", key.String())
	}
	add("counters", s.clob.Counters.String())
	add("funds", s.insurance.String())
	return lines
}

// requireComplete shows that the scene has all that it is meant to, so that no comparison passes by being empty.
func (s *state) requireComplete(t *testing.T) {
	t.Helper()
	has := func(what string, matches func(clob.OrderState) bool) {
		require.True(t, slices.ContainsFunc(s.clob.Orders, func(o clob.OrderState) bool { return o.Reason == 0 && matches(o) }), "no live %s", what)
	}
	for _, kind := range []clob.OrderKind{clob.ORDER_KIND_SHORT_TERM, clob.ORDER_KIND_LONG_TERM, clob.ORDER_KIND_CONDITIONAL, clob.ORDER_KIND_TWAP} {
		has(kind.String(), func(o clob.OrderState) bool { return o.Order.Id.Kind == kind })
	}
	has("partly filled order", func(o clob.OrderState) bool { return o.FilledQuantums > 0 })
	has("trailing stop", func(o clob.OrderState) bool { return o.BestSubticks > 0 })
	has("bracket", func(o clob.OrderState) bool { return o.Order.ReduceOnly && o.TriggerSubticks > 0 })

	modes := map[bool]bool{}
	for _, account := range s.exchange.Subaccounts {
		for _, p := range account.Positions {
			if p.Quantums != 0 && !settling(account.Id) {
				modes[p.Isolated] = true
			}
		}
	}
	require.Len(t, modes, 2, "positions in both modes")
	require.True(t, slices.ContainsFunc(s.exchange.Claims, func(c exchange.Claim) bool { return !settling(c.Subaccount) }), "no claim")
	require.True(t, slices.ContainsFunc(s.exchange.MarketStates, func(m exchange.MarketState) bool {
		return m.Settlement.Phase == exchange.SETTLEMENT_PHASE_CLOSING
	}), "no running settlement")
	require.NotEmpty(t, s.clob.TradingKeys)
	require.NotEmpty(t, s.insurance.Holdings)
	require.NotEmpty(t, s.insurance.Redemptions)
}

// requireMigrated checks the state after the upgrade's block.
func (s *state) requireMigrated(t *testing.T) {
	t.Helper()
	for _, m := range s.exchange.Markets {
		want := m
		want.SetRiskTerms(exchange.StandardTerms())
		require.Equal(t, want.RiskTerms, m.RiskTerms, m.Ticker)
	}
	for _, claim := range s.exchange.Claims {
		require.True(t, settling(claim.Subaccount), "the pool has not paid %v", claim)
	}
}

// awaitSettlement returns what the settlement of ETH-USD leaves its traders and its fund, on a running node.
func (h home) awaitSettlement() (lines []string) {
	h.t.Helper()
	api := exchange.NewQueryClient(h.Conn())
	await(h.t, "the settlement", func() bool {
		res, err := api.Market(h.ctx(), &exchange.QueryMarketRequest{Ticker: "ETH-USD"})
		if err != nil {
			return false
		}
		lines = []string{fmt.Sprintln(res.Market.Market.Status, "fund", res.Market.InsuranceFund)}
		return res.Market.State.Settlement.Phase == exchange.SETTLEMENT_PHASE_DONE
	})
	for _, name := range []string{"alice", "carol"} {
		res, err := api.Subaccounts(h.ctx(), &exchange.QuerySubaccountsRequest{Owner: h.trader(name).Address()})
		require.NoError(h.t, err)
		for _, account := range res.Subaccounts {
			for _, b := range account.Balances {
				if settling(account.Id) && !b.Total.IsZero() {
					lines = append(lines, fmt.Sprintln(account.Id, b.Total, b.Available))
				}
			}
		}
	}
	require.Len(h.t, lines, 1+winners)
	return lines
}
