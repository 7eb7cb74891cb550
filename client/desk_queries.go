package client

import (
	"context"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Position returns the subaccount's size in a derivative market, negative for a short, or its balance of a
// spot market's base.
func (d *Desk) Position(ctx context.Context) (string, error) {
	account, err := d.trader.client.subaccount(ctx, d.trader.Subaccount)
	if err != nil {
		return "", err
	}
	return d.Market.FormatQuantums(Holding(d.Market, account)), nil
}

// Holding is Desk.Position in quantums, for a subaccount at hand.
func Holding(m *exchange.Market, account *exchange.Subaccount) units.Amount {
	if b := account.Balance(m.BaseDenom); m.IsSpot() && b != nil {
		return b.Total.DivFloor(m.BaseUnits(1))
	}
	if p := account.Position(m.Id); p != nil {
		return units.New(p.Quantums)
	}
	return units.Amount{}
}

// Quote returns the bid and the ask that lie a rate such as "0.1%" below and above the oracle's price, rounded
// outward to the tick. The error is exchange.ErrStalePrice if there is no fresh one.
func (d *Desk) Quote(ctx context.Context, away string) (bid, ask string, err error) {
	ppm, err := units.ParsePercent(away)
	if err != nil {
		return "", "", err
	}
	info, err := d.info(ctx)
	if err != nil {
		return "", "", err
	}
	m, mark := &info.Market, info.MarkPrice
	if info.Stale || mark.IsZero() {
		return "", "", exchange.ErrStalePrice.Wrap(m.Ticker)
	}
	return m.FormatPrice(exchange.ShiftFloor(mark, -int64(ppm), m.TickSubticks)), m.FormatPrice(exchange.ShiftCeil(mark, int64(ppm), m.TickSubticks)), nil
}

func (d *Desk) info(ctx context.Context) (*exchange.MarketInfo, error) {
	res, err := retry(ctx, func(ctx context.Context) (*exchange.QueryMarketResponse, error) {
		return d.trader.client.Exchange.Market(ctx, &exchange.QueryMarketRequest{MarketId: d.Market.Id})
	})
	if err != nil {
		return nil, err
	}
	return &res.Market, nil
}

func (c *Client) subaccount(ctx context.Context, id exchange.SubaccountId) (*exchange.Subaccount, error) {
	return retry(ctx, func(ctx context.Context) (*exchange.Subaccount, error) {
		res, err := c.Exchange.Subaccount(ctx, &exchange.QuerySubaccountRequest{Owner: id.Owner, SubaccountNumber: id.Number})
		if err != nil {
			return nil, err
		}
		return &res.Subaccount, nil
	})
}
