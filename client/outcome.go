package client

import (
	"context"
	"strings"

	"github.com/cosmos/cosmos-sdk/types/query"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// BlockEvents returns a block's whole event list, or with an owner only the events that name it. Height
// 0 is the latest block.
func (c *Client) BlockEvents(ctx context.Context, height int64, owner string) (*events.QueryBlockEventsResponse, error) {
	all := &events.QueryBlockEventsResponse{Height: height}
	var err error
	all.Events, err = AllPages(func(page *query.PageRequest) ([]events.Event, *query.PageResponse, error) {
		page.Limit = paging.MaxLimit
		res, err := c.Events.BlockEvents(ctx, &events.QueryBlockEventsRequest{Height: all.Height, Owner: owner, Pagination: page})
		if err != nil {
			return nil, nil, err
		}
		all.Height, all.Time = res.Height, res.Time
		return res.Events, res.Pagination, nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// Fill is one order's side of a trade.
type Fill struct {
	TradeID  uint64
	Quantums units.Quantums
	Subticks units.Subticks
	// Fee is in quote units, and negative for a rebate.
	Fee   units.Amount
	Maker bool
}

// Outcome is what one block did with one order. An order that it did not remove is still live.
type Outcome struct {
	Fills []Fill
	// PendingPrice is true for a conditional order that was placed with no fresh price.
	PendingPrice bool
	// Triggered is true if the order fired.
	Triggered bool
	// Removed is the order's end, or nil.
	Removed *clob.EventOrderRemoved
}

// Total sums the fills of an order of market m. Value and fee are in quote units.
func (o Outcome) Total(m *exchange.Market) (size units.Quantums, value, fee units.Amount) {
	for _, f := range o.Fills {
		size, value, fee = size+f.Quantums, value.Add(m.Value(f.Quantums, f.Subticks)), fee.Add(f.Fee)
	}
	return size, value, fee
}

// Unfilled is the error of an order that ended with nothing filled. To test for one reason:
//
//	errors.Is(err, client.Unfilled(clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS))
type Unfilled clob.RemovalReason

func (u Unfilled) Error() string {
	reason := strings.TrimPrefix(clob.RemovalReason(u).String(), "REMOVAL_REASON_")
	return "the order ended with nothing filled: " + strings.ReplaceAll(strings.ToLower(reason), "_", " ")
}

// Err returns an Unfilled if the order ended with nothing filled.
func (o Outcome) Err() error {
	if o.Removed != nil && o.Removed.FilledQuantums == 0 {
		return Unfilled(o.Removed.Reason)
	}
	return nil
}

// Outcomes returns what a block did with an owner's orders, and those that they traded with, by hash.
func (c *Client) Outcomes(ctx context.Context, height int64, owner string) (map[clob.OrderHash]Outcome, error) {
	block, err := c.BlockEvents(ctx, height, owner)
	if err != nil {
		return nil, err
	}
	outcomes := map[clob.OrderHash]Outcome{}
	update := func(hash clob.OrderHash, change func(*Outcome)) {
		o := outcomes[hash]
		change(&o)
		outcomes[hash] = o
	}
	for _, event := range block.Events {
		switch body := event.Body.(type) {
		case *events.Event_ConditionalOrderPlaced:
			update(body.ConditionalOrderPlaced.OrderHash, func(o *Outcome) { o.PendingPrice = body.ConditionalOrderPlaced.PendingPrice })
		case *events.Event_OrderActivated:
			update(body.OrderActivated.OrderHash, func(o *Outcome) { o.PendingPrice = false })
		case *events.Event_OrderTriggered:
			update(body.OrderTriggered.OrderHash, func(o *Outcome) { o.Triggered = true })
		case *events.Event_OrderRemoved:
			update(body.OrderRemoved.OrderHash, func(o *Outcome) { o.Removed = body.OrderRemoved })
		case *events.Event_Fill:
			f := body.Fill
			for i, party := range []clob.FillParty{f.Maker, f.Taker} {
				update(party.OrderHash, func(o *Outcome) {
					o.Fills = append(o.Fills, Fill{f.TradeId, f.Quantums, f.Subticks, party.Fee, i == 0})
				})
			}
		}
	}
	return outcomes, nil
}
