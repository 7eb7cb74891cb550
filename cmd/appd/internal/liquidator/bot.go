package liquidator

import (
	"context"
	"errors"
	"time"

	errorsmod "cosmossdk.io/errors"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	pollInterval  = 50 * time.Millisecond
	retryInterval = 500 * time.Millisecond
	// outcomeLimit is how long a request is waited for, after which the next round asks again.
	outcomeLimit = 20 * time.Second
)

type bot struct {
	api    *client.Client
	trader *client.Trader
	log    *log
	limit  int
	// discount is nil unless the bot offers to take positions over.
	discount *units.Ppm
}

// watch runs one round for each new block, until ctx ends. No failure of the node stops it.
func (b *bot) watch(ctx context.Context) {
	for height, failing := int64(0), false; ctx.Err() == nil; {
		head, err := b.api.Head(ctx)
		if err == nil && head.Height != height {
			height, err = head.Height, b.round(ctx)
		}
		pause := pollInterval
		switch {
		case ctx.Err() != nil:
		case err != nil:
			if !failing {
				b.log.sayf("Waiting for the node: %s", client.Typed(err))
			}
			height, failing, pause = 0, true, retryInterval
		case failing:
			b.log.sayf("The node is back, at block %d", height)
			failing = false
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

// round asks for liquidations and waits for their outcomes, so that none is asked for twice.
func (b *bot) round(ctx context.Context) error {
	defer b.log.endRound()
	backings, err := b.findBackings(ctx)
	if err != nil {
		return err
	}
	var sent []*client.Pending
	for _, unhealthy := range backings {
		if len(sent) == b.limit || ctx.Err() != nil {
			break
		}
		if pending := b.ask(ctx, unhealthy); pending != nil {
			sent = append(sent, pending)
		}
	}
	// What was sent runs whether the bot stops or not, so a stop still waits to report it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), outcomeLimit)
	defer cancel()
	return b.report(ctx, sent)
}

// ask sends a request, or else says why not and returns nil. Each has a transaction of its own, or a trader who
// has recovered would undo the others.
func (b *bot) ask(ctx context.Context, unhealthy backing) *client.Pending {
	plain, whyNot := unhealthy.againstBook(b.trader.Address())
	msg := plain
	if b.discount != nil {
		msg, whyNot = unhealthy.takeOver(b.trader.Address(), *b.discount)
	}
	if whyNot != nil {
		b.log.notef("%s waits: %s", unhealthy[0], whyNot)
		return nil
	}
	pending, err := b.trader.Submit(ctx, msg)
	if msg.Order != nil && plain != nil && errorsmod.IsOf(err, exchange.ErrInsufficientFunds, exchange.ErrInitialMargin) {
		pending, err = b.trader.Submit(ctx, plain)
	}
	if err != nil {
		b.log.notef("%s was not liquidated: %s", unhealthy[0], err)
		return nil
	}
	return pending
}

func (b *bot) report(ctx context.Context, sent []*client.Pending) error {
	reported := map[int64]bool{}
	for _, pending := range sent {
		res, err := pending.Wait(ctx)
		switch {
		case errors.Is(err, client.ErrExpired):
			b.log.sayf("A request was lost: %s", err)
		case res == nil:
			return err
		case err != nil:
			b.log.sayf("Block %d: too late: %s", res.Height, err)
		case !reported[res.Height]:
			reported[res.Height] = true
			if err := b.reportBlock(ctx, res.Height); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bot) reportBlock(ctx context.Context, height int64) error {
	me := b.trader.Address()
	block, err := b.api.BlockEvents(ctx, height, me)
	if err != nil {
		return err
	}
	markets, err := b.api.Markets(ctx)
	if err != nil {
		return err
	}
	for _, event := range block.Events {
		if e := event.GetLiquidation(); e != nil && e.Liquidator == me {
			b.log.sayLiquidated(height, &markets.ByID(e.MarketId).Market, e)
		} else if e := event.GetLiquidationSkipped(); e != nil && e.Liquidator == me {
			b.log.notef("%s in %s was skipped: %s", e.Subaccount.Name(), markets.ByID(e.MarketId).Market.Ticker, human.WhySkipped(e.Reason))
		}
	}
	return nil
}
