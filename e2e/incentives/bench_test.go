package incentives_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// tallyFill returns what discounts and points add to one fill between traders whom the block has met.
func tallyFill(c *tu.Chain) func() {
	tally, m := c.App().IncentivesKeeper.OpenTally(c.Ctx()), &c.Market("BTC-USD").Market
	sides := []exchange.Fill{
		{Market: m, Owner: c.Trader("alice").ID.Owner, Value: whole(2000), Maker: true},
		{Market: m, Owner: c.Trader("bob").ID.Owner, Value: whole(2000), RelayedPpm: 400_000},
	}
	return func() {
		for _, side := range sides {
			_, discount := tally.Discounts(m, side.Owner)
			exchange.DiscountedFee(side.Value, m.TakerFeePpm, discount, 0)
			tally.Count(side)
		}
	}
}

func countingChain(tb testing.TB) *tu.Chain {
	c := tu.NewChain(tb)
	c.MustPass(discounts(tier(0, 0, 10, 10)), launch("100"))
	c.Advance(period)
	c.MustBlock()
	return c
}

func TestCountingAFillAllocatesNothing(t *testing.T) {
	require.Zero(t, testing.AllocsPerRun(100, tallyFill(countingChain(t))))
}

func BenchmarkCountingAFill(b *testing.B) {
	fill := tallyFill(countingChain(b))
	for b.Loop() {
		fill()
	}
}
