// Package gov_test launches and governs markets on the simulated chain, through real proposals.
package gov_test

import (
	"testing"
	"time"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	spot      = exchange.MARKET_KIND_SPOT
	perpetual = exchange.MARKET_KIND_PERPETUAL
	future    = exchange.MARKET_KIND_EXPIRY_FUTURE
	sol       = "lamport"
)

var kinds = map[string]exchange.MarketKind{"spot": spot, "perpetual": perpetual, "future": future}

// desk is a chain with all that a market of SOL needs: the token, a price of 150 and an insurance fund.
type desk struct {
	*tu.Chain
	t                 testing.TB
	alice, bob, carol tu.Trader
}

func newDesk(t testing.TB, options ...tu.Option) desk {
	t.Helper()
	feeder := tu.NewAccount(devnet.FeederName).String()
	price := tu.WithGenesis(oracle.ModuleName, func(g *oracle.GenesisState) {
		g.Reports = append(g.Reports, oracle.NewGenesisPrice("SOL", feeder, math.LegacyNewDec(150)))
	})
	return deskOf(t, tu.NewChain(t, append([]tu.Option{withToken(sol, "SOL", 9), tu.WithFund("SOL-USD", tu.USDC("1000")), price}, options...)...))
}

func deskOf(t testing.TB, c *tu.Chain) desk {
	return desk{c, t, c.Trader("alice"), c.Trader("bob"), c.Trader("carol")}
}

// withToken gives alice and bob 10^14 whole tokens each in the bank. With no symbol the denom has no metadata.
func withToken(denom, symbol string, decimals uint32) tu.Option {
	return tu.WithGenesis(bank.ModuleName, func(g *bank.GenesisState) {
		if symbol != "" {
			g.DenomMetadata = append(g.DenomMetadata, metadata(denom, symbol, decimals))
		}
		for i, b := range g.Balances {
			if b.Address == tu.NewAccount("alice").String() || b.Address == tu.NewAccount("bob").String() {
				g.Balances[i].Coins = b.Coins.Add(sdk.NewCoin(denom, math.NewIntWithDecimal(1, 14+int(decimals))))
			}
		}
	})
}

func metadata(denom, symbol string, decimals uint32) bank.Metadata {
	m := bank.Metadata{Base: denom, Display: denom, Name: symbol, Symbol: symbol, DenomUnits: []*bank.DenomUnit{{Denom: denom}}}
	if decimals > 0 {
		m.Display, m.DenomUnits = symbol, append(m.DenomUnits, &bank.DenomUnit{Denom: symbol, Exponent: decimals})
	}
	return m
}

func feederOracle(base, quote string) *exchange.Oracle {
	return &exchange.Oracle{Type: oracle.ORACLE_TYPE_FEEDER, Base: base, Quote: quote}
}

// instant returns alice's valid launch of SOL-USD.
func (d desk) instant(kind exchange.MarketKind) exchange.Launch {
	l := exchange.Launch{
		Kind: kind, Sender: d.alice.String(), Instant: true,
		Listing: exchange.Listing{Ticker: "SOL-USD", QuoteDenom: devnet.USDC, DisplayTick: "0.01", DisplayStep: "0.1", Oracle: feederOracle("SOL", oracle.SymbolUSD)},
	}
	if kind == spot {
		l.BaseDenom = sol
	}
	if kind == future {
		l.ExpiryTime = d.Now().Add(24 * time.Hour).Unix()
	}
	return l
}

func voted(l exchange.Launch) exchange.Launch {
	l.Sender, l.Instant = app.Authority(), false
	return l
}

// launch commits an instant launch that must succeed.
func (d desk) launch(l exchange.Launch) *tu.Market {
	d.t.Helper()
	d.alice.Must(l.Msg())
	return d.Market(l.Ticker)
}

// trade has alice buy from bob.
func (d desk) trade(m *tu.Market, size, price string) {
	d.t.Helper()
	buy := d.alice.Buy(m, size, price)
	d.MustBlock(d.bob.Tx(d.bob.Sell(m, size, price)), d.alice.Tx(buy))
	require.Equal(d.t, m.Size(size), d.Order(buy).FilledQuantums)
}

func deposit(t tu.Trader, denom string, whole int64, decimals int) *exchange.MsgDeposit {
	return &exchange.MsgDeposit{Sender: t.String(), Amount: sdk.NewCoin(denom, math.NewIntWithDecimal(whole, decimals))}
}

func (d desk) createFund(ticker string, first sdk.Coin) *insurance.MsgCreateFund {
	return &insurance.MsgCreateFund{Sender: d.alice.String(), Ticker: ticker, Amount: first}
}

// update returns the message that changes a market of any kind.
func update(m *tu.Market, change exchange.MarketUpdate) sdk.Msg {
	if change.MarketId = m.Id; m.IsSpot() {
		return &exchange.MsgUpdateSpotMarket{Authority: app.Authority(), Update: change}
	}
	return &exchange.MsgUpdateDerivativeMarket{Authority: app.Authority(), Update: change}
}

func setStatus(m *tu.Market, status exchange.MarketStatus) sdk.Msg {
	return update(m, exchange.MarketUpdate{Status: status})
}

func (d desk) params() exchange.Params {
	d.t.Helper()
	res, err := exchange.NewQueryClient(d.Conn()).Params(d.t.Context(), &exchange.QueryParamsRequest{})
	require.NoError(d.t, err)
	return res.Params
}

func (d desk) setParams(edit func(*exchange.Params)) sdk.Msg {
	d.t.Helper()
	msg := &exchange.MsgUpdateParams{Authority: app.Authority(), Params: d.params()}
	edit(&msg.Params)
	return msg
}

// listingMoney returns the staking tokens that alice and the community pool have.
func (d desk) listingMoney() (alice, pool int64) {
	d.t.Helper()
	fees, err := d.App().DistributionKeeper.FeePool.Get(d.Ctx())
	require.NoError(d.t, err)
	return d.App().BankKeeper.GetBalance(d.Ctx(), d.alice.Address, chain.StakingDenom).Amount.Int64(),
		fees.CommunityPool.AmountOf(chain.StakingDenom).TruncateInt64()
}

// mustFail passes a proposal whose message must then fail with this error and text.
func (d desk) mustFail(msg sdk.Msg, kind error, text string) {
	d.t.Helper()
	proposal := d.Pass(msg)
	require.Equal(d.t, gov.StatusFailed, proposal.Status, text)
	require.Contains(d.t, proposal.FailedReason, kind.Error())
	require.Contains(d.t, proposal.FailedReason, text)
}

// refusal returns why a proposal cannot even be submitted.
func (d desk) refusal(msg sdk.Msg) error {
	d.t.Helper()
	return d.Deliver(d.Account(devnet.FeederName), d.Proposal(msg)).Err()
}
