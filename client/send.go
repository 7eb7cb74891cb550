package client

import (
	"context"
	"errors"
	"slices"
	"strconv"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/tx"

	"github.com/clobchain/clobchain/internal/sending"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// ordinaryBlocks is how long an ordinary transaction may wait. After that it is known not to have run.
const ordinaryBlocks = 40

// Do is Submit and then Pending.Wait.
func (t *Trader) Do(ctx context.Context, msgs ...sdk.Msg) (*Result, error) {
	pending, err := t.Submit(ctx, msgs...)
	if err != nil {
		return nil, err
	}
	return pending.Wait(ctx)
}

// Submit sends messages in one transaction, in the lane that they belong to, and tries again while the
// link is down. An error means that nothing ran or will. Without a deadline in ctx, it tries for 90 seconds.
func (t *Trader) Submit(ctx context.Context, msgs ...sdk.Msg) (*Pending, error) {
	ctx, cancel := bounded(ctx)
	defer cancel()
	if !slices.ContainsFunc(msgs, clob.IsShortTerm) {
		return t.submitOrdinary(ctx, msgs)
	}
	return t.submit(ctx, clob.DefaultShortTermBlocks, func(body tx.TxBody) ([]byte, error) { return t.signShortTerm(body, msgs) })
}

// SubmitOnce is Submit for short-term messages that soon go stale, from a program that follows the blocks. The
// transaction can run in at most so many blocks after the one at height, and is never sent again.
func (t *Trader) SubmitOnce(ctx context.Context, height, blocks int64, msgs ...sdk.Msg) (p *Pending, err error) {
	p = &Pending{TimeoutHeight: height + blocks, client: t.client, searched: height, once: true}
	if p.signed, err = t.signShortTerm(t.body(p), msgs); err != nil {
		return nil, err
	}
	if p.doubt = p.broadcastOnce(ctx); p.doubt != nil && !errors.Is(p.doubt, ErrOutcomeUnknown) {
		return nil, p.doubt
	}
	return p, nil
}

// body has a memo, without which the same messages sent twice in a block's time would be one transaction.
func (t *Trader) body(p *Pending) tx.TxBody {
	return tx.TxBody{TimeoutHeight: uint64(p.TimeoutHeight), Memo: strconv.FormatUint(t.serial.Add(1), 36)}
}

func (t *Trader) submit(ctx context.Context, blocks int64, sign func(tx.TxBody) ([]byte, error)) (*Pending, error) {
	head, err := retry(ctx, t.client.Head)
	if err != nil {
		return nil, err
	}
	p := &Pending{TimeoutHeight: head.Height + blocks, client: t.client, searched: head.Height}
	if p.signed, err = sign(t.body(p)); err != nil {
		return nil, err
	}
	if err := p.deliver(ctx); err != nil {
		return nil, err
	}
	return p, nil
}

// submitOrdinary signs anew only after a refusal for the sequence, when nothing can have run.
func (t *Trader) submitOrdinary(ctx context.Context, msgs []sdk.Msg) (p *Pending, err error) {
	var sequence uint64
	select {
	case sequence = <-t.sequence:
		defer func() { t.sequence <- sequence }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	for range sending.SequenceAttempts {
		if p, err = t.submit(ctx, ordinaryBlocks, func(body tx.TxBody) ([]byte, error) { return t.signOrdinary(ctx, body, sequence, msgs) }); err == nil {
			sequence++
			return p, nil
		}
		expected, ok := sending.ExpectedSequence(err.Error())
		if !ok || !errors.Is(err, sdkerrors.ErrWrongSequence) {
			break
		}
		sequence = expected
	}
	return nil, err
}

func (t *Trader) signOrdinary(ctx context.Context, body tx.TxBody, sequence uint64, msgs []sdk.Msg) ([]byte, error) {
	gas := t.gas
	if gas == 0 {
		// With a fee, so that the gas for paying it is counted.
		trial, err := t.sign(body, sequence, tx.Fee{Amount: sending.Fee(t.gasPrices, 1)}, msgs)
		if err != nil {
			return nil, err
		}
		res, err := retry(ctx, func(ctx context.Context) (*tx.SimulateResponse, error) {
			return tx.NewServiceClient(t.client.conn).Simulate(ctx, &tx.SimulateRequest{TxBytes: trial})
		})
		if err != nil {
			return nil, Typed(err)
		}
		gas = res.GasInfo.GasUsed * sending.GasMarginPercent / 100
	}
	return t.sign(body, sequence, tx.Fee{Amount: sending.Fee(t.gasPrices, gas), GasLimit: gas}, msgs)
}
