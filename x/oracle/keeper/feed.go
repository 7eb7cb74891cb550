package keeper

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"

	"cosmossdk.io/math"

	"github.com/clobchain/clobchain/x/oracle/types"
)

// A feed is all that a read of one symbol needs, in one store value:
//
//	max age (8 bytes), then for each report: time (8), price (16), feeder's length (1), feeder
//
// Reports are in order of price. Every order reads a price, and this layout lets it find the median
// with no sorting, and turn no more than two prices into numbers.
type feed struct {
	maxAge  int64 // a copy of the parameter, to save a second read
	reports []report
}

const (
	int64Size  = 8
	priceSize  = 16 // the greatest price, times 10^18, is below 2^120
	reportHead = int64Size + priceSize + 1
)

type report struct {
	time   int64
	price  []byte // USD times 10^18, big-endian
	feeder []byte // empty for the price that is kept after the last feeder's removal
}

func newReport(feeder string, price math.LegacyDec, time int64) report {
	return report{time: time, price: price.BigInt().FillBytes(make([]byte, priceSize)), feeder: []byte(feeder)}
}

// decodeFeed appends to buf, so that a reader can keep the reports on its stack. They point into bz.
func decodeFeed(bz []byte, buf []report) (feed, error) {
	if len(bz) < int64Size+reportHead {
		return feed{}, types.ErrCorruptState.Wrapf("a feed of %d bytes holds no report", len(bz))
	}
	f := feed{maxAge: readInt64(bz), reports: buf}
	for bz = bz[int64Size:]; len(bz) > 0; {
		if len(bz) < reportHead || len(bz) < reportHead+int(bz[reportHead-1]) {
			return feed{}, types.ErrCorruptState.Wrap("a feed ends inside a report")
		}
		end := reportHead + int(bz[reportHead-1])
		f.reports = append(f.reports, report{time: readInt64(bz), price: bz[int64Size : reportHead-1], feeder: bz[reportHead:end]})
		bz = bz[end:]
	}
	return f, nil
}

func readInt64(bz []byte) int64 { return int64(binary.BigEndian.Uint64(bz)) }

func (f feed) encode() []byte {
	bz := binary.BigEndian.AppendUint64(nil, uint64(f.maxAge))
	for _, r := range f.reports {
		bz = binary.BigEndian.AppendUint64(bz, uint64(r.time))
		bz = append(bz, r.price...)
		bz = append(bz, byte(len(r.feeder)))
		bz = append(bz, r.feeder...)
	}
	return bz
}

// put replaces the feeder's earlier report, and any price kept from removed feeders.
func (f *feed) put(r report) {
	f.reports = slices.DeleteFunc(f.reports, func(old report) bool {
		return len(old.feeder) == 0 || bytes.Equal(old.feeder, r.feeder)
	})
	i, _ := slices.BinarySearchFunc(f.reports, r, func(a, b report) int {
		return cmp.Or(bytes.Compare(a.price, b.price), bytes.Compare(a.feeder, b.feeder))
	})
	f.reports = slices.Insert(f.reports, i, r)
}

// median gives the median of the fresh reports. With none, it gives the last median there was: that of
// the reports that went stale last. So a price does not jump at the moment that it goes stale.
func (f feed) median(now int64) (price math.LegacyDec, newest int64, stale bool) {
	newest = f.reports[0].time
	for _, r := range f.reports {
		newest = max(newest, r.time)
	}
	var since int64
	if f.maxAge > 0 {
		since = now - f.maxAge
	}
	if newest < since || len(f.reports[0].feeder) == 0 {
		stale, since = true, newest
	}

	prices := make([][]byte, 0, types.MaxFeeders)
	for _, r := range f.reports {
		if r.time >= since {
			prices = append(prices, r.price)
		}
	}
	middle := len(prices) / 2
	scaled := new(big.Int).SetBytes(prices[middle])
	if len(prices)%2 == 0 {
		// The mean rounds down, in the 18th decimal.
		scaled.Add(scaled, new(big.Int).SetBytes(prices[middle-1])).Rsh(scaled, 1)
	}
	return toDec(scaled), newest, stale
}

func (f feed) price(symbol string, now int64) types.Price {
	price, newest, stale := f.median(now)
	return types.Price{Symbol: symbol, Price: price, Time: newest, Stale: stale}
}

func toDec(scaled *big.Int) math.LegacyDec {
	return math.LegacyNewDecFromBigIntWithPrec(scaled, math.LegacyPrecision)
}
