package gov_test

import (
	"testing"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestAnyDecimalsOnEitherSide(t *testing.T) {
	const pepe, gold, seat = "apepe", "ugold", "seat"
	decimals := map[string]int{pepe: 18, gold: 6, seat: 0, devnet.USDC: 6}
	d := newDesk(t, withToken(pepe, "PEPE", 18), withToken(gold, "GOLD", 6), withToken(seat, "SEAT", 0), tu.WithReopenEvery(10))
	d.MustPass(d.setParams(func(p *exchange.Params) { p.DefaultMakerFeePpm, p.DefaultTakerFeePpm = 0, 0 }))
	for _, trader := range []tu.Trader{d.alice, d.bob} {
		trader.Must(deposit(trader, pepe, 1e13, 18), deposit(trader, gold, 1e6, 6), deposit(trader, seat, 1e6, 0))
	}
	d.MustBlock(d.PriceTx("PEPE", "0.00001"), d.PriceTx("GOLD", "100000"), d.PriceTx("SEAT", "50"), d.PriceTx("USDC", "1"))

	for _, test := range []struct{ base, quote, tick, step, size, price, value, margin string }{
		{pepe, devnet.USDC, "0.000000001", "1000", "7000000000", "0.00001", "70000", "7000"},
		{devnet.USDC, pepe, "0.1", "0.000001", "12.000001", "100000", "1200000.1", "120000.01"},
		{gold, devnet.USDC, "1", "0.000001", "0.500001", "100000", "50000.1", "5000.01"},
		{devnet.USDC, gold, "0.00000001", "100", "300", "0.00001", "0.003", "0.0003"},
		{gold, pepe, "1000", "0.001", "2.5", "10000000000", "25000000000", "2500000000"},
		{pepe, gold, "0.00000000000001", "100000000", "3000000000000", "0.0000000001", "300", "30"},
		{gold, seat, "10", "0.1", "0.3", "2000", "600", "60"},
		{seat, pepe, "0.000001", "1", "3", "5000000", "15000000", "1500000"},
	} {
		symbols := map[string]string{pepe: "PEPE", gold: "GOLD", seat: "SEAT", devnet.USDC: "USDC"}
		l := d.instant(spot)
		l.Listing = exchange.Listing{
			Ticker: symbols[test.base] + "-" + symbols[test.quote], QuoteDenom: test.quote, DisplayTick: test.tick, DisplayStep: test.step,
			Oracle: feederOracle(symbols[test.base], symbols[test.quote]),
		}
		l.BaseDenom = test.base
		m := d.launch(l)
		require.Equal(t, test.price, m.FormatNanoticks(m.Info().MarkPrice), m.Ticker)
		base, quote := d.alice.Balance(test.base).Total, d.bob.Balance(test.quote).Total
		d.trade(m, test.size, test.price)
		require.Equal(t, test.size, d.alice.Balance(test.base).Total.Sub(base).Decimal(decimals[test.base]), m.Ticker)
		require.Equal(t, test.value, d.bob.Balance(test.quote).Total.Sub(quote).Decimal(decimals[test.quote]), m.Ticker)

		l.Kind, l.Ticker, l.BaseDenom = perpetual, l.Ticker+"-PERP", ""
		d.alice.Must(d.createFund(l.Ticker, sdk.NewCoin(test.quote, math.NewIntWithDecimal(1, decimals[test.quote]))), l.Msg())
		m = d.Market(l.Ticker)
		d.trade(m, test.size, test.price)
		require.Equal(t, []string{test.size, test.margin}, []string{d.alice.Size(m), d.alice.Position(m).Margin.Decimal(decimals[test.quote])}, m.Ticker)
	}
}
