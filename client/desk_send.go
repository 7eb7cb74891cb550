package client

import (
	"cmp"
	"context"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// terms builds the actions of one transaction, against the market as it is now. It keeps the first mistake in err.
type terms struct {
	builder *Builder
	info    *exchange.MarketInfo
	trader  *Trader
	err     error
}

func (t *terms) fail(err error) { t.err = cmp.Or(t.err, err) }

func (t *terms) order(o Order) clob.Order {
	o.ClientID = cmp.Or(o.ClientID, t.trader.NextClientID())
	order, err := t.builder.Order(t.info, o)
	t.fail(err)
	return order
}

func (t *terms) change(c Change) clob.OrderChange {
	change, err := t.builder.Change(t.info, c, nil)
	t.fail(err)
	return change
}

func (d *Desk) single(ctx context.Context, reply proto.Message, hash *clob.OrderHash, build func(*terms) (clob.OrderId, sdk.Msg)) (Report, error) {
	reports := make([]Report, 1)
	r := &reports[0]
	res, err := d.send(ctx, func(t *terms) (msg sdk.Msg) {
		r.ID, msg = build(t)
		return msg
	})
	if err == nil {
		err = res.Reply(0, reply)
	}
	if err == nil {
		r.Hash, r.Height = *hash, res.Height
		err = d.addOutcomes(ctx, res.Height, reports)
	}
	if err != nil {
		r.Err = err
	}
	return *r, r.Err
}

func (d *Desk) send(ctx context.Context, build func(*terms) sdk.Msg) (*Result, error) {
	info, err := d.info(ctx)
	if err != nil {
		return nil, err
	}
	t := &terms{builder: d.trader.client.NewBuilder(ctx, d.trader.Subaccount), info: info, trader: d.trader}
	msg := build(t)
	if t.err != nil {
		return nil, t.err
	}
	return d.trader.Do(ctx, msg)
}

// addOutcomes tells the reports of admitted orders what matching did.
func (d *Desk) addOutcomes(ctx context.Context, height int64, reports []Report) error {
	outcomes, err := retry(ctx, func(ctx context.Context) (map[clob.OrderHash]Outcome, error) {
		return d.trader.client.Outcomes(ctx, height, d.trader.Subaccount.Owner)
	})
	if err != nil {
		return fmt.Errorf("%w: it ran in block %d, whose fills could not be read: %w", ErrOutcomeUnknown, height, err)
	}
	for i := range reports {
		r := &reports[i]
		if r.Err != nil {
			continue
		}
		r.Outcome = outcomes[r.Hash]
		size, value, _ := r.Outcome.Total(d.Market)
		r.Filled, r.AveragePrice, r.Err = d.Market.FormatSize(size), d.Market.FormatAverage(value, size), r.Outcome.Err()
	}
	return nil
}
