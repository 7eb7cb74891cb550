package maker

import (
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Inventory is what a maker holds and has traded. Sizes are in quantums.
type Inventory struct {
	// Position is negative for a short. On a spot market it is the balance of the base.
	Position units.Amount
	// Fills, Bought, Sold and Fees, in quote units, count the fills that this run has seen.
	Fills              int
	Bought, Sold, Fees units.Amount
	// Deleveraged is the part of Bought and Sold that close-outs took, with no fill.
	Deleveraged units.Amount
}

type inventory struct {
	Inventory
	market *exchange.Market
	// neutral is the position from which the limit is counted.
	neutral, limit units.Amount
}

func (i *inventory) fill(f tracker.Fill) {
	if f.Deleveraged {
		i.Deleveraged = i.Deleveraged.Add(f.Quantums.Amount())
	} else {
		i.Fills, i.Fees = i.Fills+1, i.Fees.Add(f.Fee)
	}
	if size := f.Quantums.Amount(); f.Side == client.Buy {
		i.Bought, i.Position = i.Bought.Add(size), i.Position.Add(size)
	} else {
		i.Sold, i.Position = i.Sold.Add(size), i.Position.Sub(size)
	}
}

// correct takes the chain's own figure, which also moves without a fill: by a settlement or a transfer.
func (i *inventory) correct(event proto.Message) {
	switch e := event.(type) {
	case *exchange.EventPositionUpdate:
		if e.MarketId == i.market.Id {
			i.Position = units.New(e.Quantums)
		}
	case *exchange.EventBalanceUpdate:
		if i.market.IsSpot() && e.Balance.Denom == i.market.BaseDenom {
			i.Position = client.Holding(i.market, &exchange.Subaccount{Balances: []*exchange.Balance{&e.Balance}})
		}
	}
}

// room returns how much may fill on a side before the position reaches its limit.
func (i *inventory) room(side exchange.Side) units.Amount {
	long := i.Position.Sub(i.neutral)
	switch {
	case side == client.Buy:
		return i.limit.Sub(long)
	case i.market.IsSpot():
		return units.Min(i.limit.Add(long), i.Position)
	}
	return i.limit.Add(long)
}
