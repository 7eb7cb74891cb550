package indexer_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

// naiveCandles reads a tape from its start, and shares no code with the indexer.
func naiveCandles(c *tape, market uint32, resolution int64) (texts []string) {
	periods, starts := map[int64][]*clob.EventFill{}, []int64{}
	for _, block := range c.blocks {
		for _, entry := range block.list.Entries() {
			var event events.Event
			must.Do(event.Unmarshal(entry.Encoded))
			if fill, start := event.GetFill(), block.time/resolution*resolution; fill.MarketId == market {
				if periods[start] = append(periods[start], fill); len(periods[start]) == 1 {
					starts = append(starts, start)
				}
			}
		}
	}
	for _, start := range starts {
		fills, volume, turnover := periods[start], new(big.Int), new(big.Int)
		high, low, last := fills[0].Subticks, fills[0].Subticks, fills[len(fills)-1]
		for _, fill := range fills {
			high, low = max(high, fill.Subticks), min(low, fill.Subticks)
			size := new(big.Int).SetUint64(uint64(fill.Quantums))
			volume.Add(volume, size)
			turnover.Add(turnover, size.Mul(size, new(big.Int).SetUint64(uint64(fill.Subticks))))
		}
		texts = append(texts, fmt.Sprintln(start, fills[0].Subticks, high, low, last.Subticks, volume, turnover, len(fills), last.TradeId))
	}
	return texts
}

// Sizes and prices span all that the chain allows, which is more than a database's integers hold.
func TestCandlesAgreeWithTheTradesThroughStepsAndRewinds(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		random, c, now := rand.New(rand.NewPCG(1, 2)), newTape(), int64(midnight)
		h := open(t, indexer.Config{Database: database}, feed.New(c))
		check := func() {
			for market := uint32(1); market <= 2; market++ {
				for _, resolution := range types.Resolutions {
					require.Equal(t, naiveCandles(c, market, resolution), describe(h.candles(market, resolution), func(k types.Candle) string {
						return fmt.Sprintln(k.StartTime, k.OpenSubticks, k.HighSubticks, k.LowSubticks, k.CloseSubticks, k.VolumeQuantums, k.Turnover, k.TradeCount, k.LastTradeId)
					}), "market %d, resolution %d", market, resolution)
				}
			}
		}
		for round := range 12 {
			for range 15 {
				now += []int64{0, 1, 7, 20, 59, 400, 9000}[random.IntN(7)]
				var fills []proto.Message
				for range random.IntN(4) {
					fills = append(fills, c.fill(1+random.Uint32N(2), units.Quantums(1+random.Uint64N(1<<62)), units.Subticks(1+random.Uint64N(math.MaxUint64))))
				}
				if c.add(now, fills...); random.IntN(3) == 0 {
					h.catchUp()
				}
			}
			if h.catchUp(); round%4 == 0 {
				check()
			}
			c.blocks = c.blocks[:len(c.blocks)-random.IntN(8)]
			require.NoError(t, database.Rewind(t.Context(), int64(len(c.blocks))))
			check()
		}
	})
}

func TestExtremeValuesComeBackExactly(t *testing.T) {
	onBoth(t, func(t *testing.T, database indexer.Database) {
		c := newTape()
		fill := c.fill(math.MaxUint32, 1<<62, math.MaxUint64)
		fill.Maker.OrderId.ClientId, fill.Maker.OrderId.Subaccount.Number, fill.Maker.Fee = math.MaxUint64, math.MaxUint32, units.Pow2(120).Neg()
		c.add(midnight, fill)
		h := open(t, indexer.Config{Database: database}, feed.New(c)).catchUp()
		require.Equal(t, []types.Fill{{
			Height: 1, Time: midnight, TradeId: 1, OrderId: fill.Maker.OrderId, OrderHash: fill.Maker.OrderHash, Side: fill.TakerSide.Opposite(),
			Quantums: fill.Quantums, Subticks: fill.Subticks, Fee: fill.Maker.Fee, Maker: true,
		}}, must.Get(h.Fills(t.Context(), &types.QuerySubaccountHistoryRequest{Owner: maker.Owner, SubaccountNumber: math.MaxUint32})).Fills)
	})
}
