package liquidator

import (
	"errors"
	"slices"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Why a request could only waste gas.
var (
	errClosingOut  = errors.New("the chain is closing it out by itself")
	errMarketWaits = errors.New("the market matches nothing but close-outs")
	errNoLiquidity = errors.New("the book has no order near enough to the mark")
)

// target is a position that can be liquidated. Its equity and maintenance margin are those of its backing.
type target struct {
	exchange.LiquidatablePosition
	info *exchange.MarketInfo
	// bookReaches is true if a resting order is near enough to the mark to take some of it.
	bookReaches bool
}

func (t target) String() string { return t.Subaccount.Name() + " in " + t.info.Market.Ticker }

// terms are the classic ones on a node from before there were any.
func (t target) terms() exchange.RiskTerms {
	if terms := t.info.Market.RiskTerms; terms != nil {
		return *terms
	}
	return exchange.ClassicTerms()
}

func (t target) ownMaintenance() units.Amount {
	m := &t.info.Market
	return m.MaintenanceMarginPpm.OfCeil(m.ValueFloor(t.Quantums, t.info.MarkPrice).Abs())
}

// reach returns how far from the mark the chain will close the position: to the bankruptcy price, or further where
// the terms let the fund pay for that.
func (t target) reach() units.Ppm {
	ratio := units.New(int64(t.info.Market.MaintenanceMarginPpm))
	distance := t.terms().FundSlippagePpm.OfFloor(ratio)
	if t.Equity.IsPositive() && t.Equity.LT(t.MaintenanceMargin) {
		distance = units.Max(distance, ratio.ShareFloor(t.Equity, t.MaintenanceMargin))
	}
	ppm, _ := distance.Uint64() // it is at most the ratio
	return units.Ppm(ppm)
}

func (t target) isReachedBy(book *clob.QueryBookResponse) bool {
	limit := t.priceAt(t.reach())
	if t.Quantums > 0 {
		return len(book.Bids) > 0 && book.Bids[0].Subticks >= limit
	}
	return len(book.Asks) > 0 && book.Asks[0].Subticks <= limit
}

// priceAt returns the tick that is at most so far from the mark, on the side that favours the other party.
func (t target) priceAt(distance units.Ppm) units.Subticks {
	if t.Quantums > 0 {
		return exchange.ShiftCeil(t.info.MarkPrice, -int64(distance), t.info.Market.TickSubticks)
	}
	return exchange.ShiftFloor(t.info.MarkPrice, int64(distance), t.info.Market.TickSubticks)
}

// backing is an isolated position, or a subaccount's cross positions in one denom. The largest maintenance margin
// comes first, which is the order in which the chain closes them. Requests for one backing count once.
type backing []target

// groupByBacking returns the backing that is furthest below its maintenance margin, in whole tokens, first.
func groupByBacking(targets []target) (backings []backing) {
	type key struct {
		subaccount     exchange.SubaccountId
		denom          string
		isolatedMarket uint32
	}
	places := map[key]int{}
	for _, t := range targets {
		k := key{subaccount: t.Subaccount, denom: t.info.Market.QuoteDenom}
		if t.Isolated {
			k.isolatedMarket = t.MarketId
		}
		if _, known := places[k]; !known {
			places[k], backings = len(backings), append(backings, nil)
		}
		backings[places[k]] = append(backings[places[k]], t)
	}
	for _, b := range backings {
		slices.SortStableFunc(b, func(x, y target) int { return y.ownMaintenance().Cmp(x.ownMaintenance()) })
	}
	slices.SortStableFunc(backings, func(x, y backing) int {
		return units.CmpRatios(y.shortfall(), y[0].info.Market.WholeQuote(1), x.shortfall(), x[0].info.Market.WholeQuote(1))
	})
	return backings
}

func (b backing) shortfall() units.Amount { return b[0].MaintenanceMargin.Sub(b[0].Equity) }

func (b backing) isBelowCloseOut() bool {
	var level units.Amount
	for _, t := range b {
		level = level.Add(t.terms().CloseOutPpm.OfFloor(t.ownMaintenance()))
	}
	return level.IsPositive() && b[0].Equity.LT(level)
}

// againstBook returns the request that leaves the backing to the book, or why there is none.
func (b backing) againstBook(sender string) (*exchange.MsgLiquidatePosition, error) {
	open, err := b.open()
	if err != nil {
		return nil, err
	}
	for _, t := range open {
		if t.bookReaches {
			return &exchange.MsgLiquidatePosition{Sender: sender, Subaccount: t.Subaccount, MarketId: t.MarketId}, nil
		}
	}
	return nil, errNoLiquidity
}

// takeOver returns a request that offers to take the first position, or why there is none. The offer is for all
// of it, and the chain fills only what it closes.
func (b backing) takeOver(sender string, discount units.Ppm) (*exchange.MsgLiquidatePosition, error) {
	open, err := b.open()
	if err != nil {
		return nil, err
	}
	t := open[0]
	offer := &exchange.LiquidatorOrder{Quantums: units.Quantums(max(t.Quantums, -t.Quantums)), Subticks: t.priceAt(min(discount, t.reach()))}
	return &exchange.MsgLiquidatePosition{Sender: sender, Subaccount: t.Subaccount, MarketId: t.MarketId, Order: offer}, nil
}

// open returns the positions that a request could close, or why there are none.
func (b backing) open() ([]target, error) {
	if b.isBelowCloseOut() {
		return nil, errClosingOut
	}
	open := slices.DeleteFunc(slices.Clone(b), func(t target) bool { return t.info.CloseOutsOnly })
	if len(open) == 0 {
		return nil, errMarketWaits
	}
	return open, nil
}
