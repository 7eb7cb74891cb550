package bench

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const tapeMarket = 1

type bookResult struct {
	Operations int     `json:"operations"`
	Fills      int     `json:"fills"`
	Digest     string  `json:"digest"`
	NsPerOp    float64 `json:"ns_per_op"`
}

func playTape(tape []operation) bookResult {
	p := &player{mem: memclob.New(), fills: make([]fill, 0, len(tape))}
	runtime.GC() // the garbage of parsing is not the book's
	start := time.Now()
	for i := range tape {
		p.play(&tape[i])
	}
	elapsed := time.Since(start)

	digest := sha256.New()
	for _, f := range p.fills {
		fmt.Fprintln(digest, f.taker, f.maker, uint64(f.price), uint64(f.size))
	}
	return bookResult{len(tape), len(p.fills), hex.EncodeToString(digest.Sum(nil)), round(float64(elapsed) / float64(len(tape)))}
}

type fill struct {
	taker, maker uint64
	price        units.Subticks
	size         units.Quantums
}

// player drives the MemClob as a block does, and is a settlement that accepts every fill.
type player struct {
	mem      *memclob.MemClob
	sequence uint64
	fills    []fill
}

func (p *player) play(op *operation) {
	if op.size == 0 {
		if o := p.mem.Get(new(op.id())); o != nil {
			p.Remove(o, clob.REMOVAL_REASON_USER_CANCELLED)
		}
		return
	}
	o := p.mem.NewOrder()
	terms := &o.Order
	terms.Id, terms.Side, terms.Quantums, terms.Subticks = op.id(), op.side, op.size, op.price
	terms.TimeInForce, terms.GoodTilHeight = op.timeInForce, clob.ShortTermBlocks
	o.Status = clob.ORDER_STATUS_ACTIVE
	p.enter(o, clob.ORDER_STAGE_QUEUED)
	p.mem.Drain(tapeMarket, func(o *memclob.Order) bool {
		p.mem.Match(o, p, math.MaxInt)
		return true
	})
}

func (p *player) enter(o *memclob.Order, stage clob.OrderStage) {
	p.sequence++
	o.Stage, o.Sequence = stage, p.sequence
	p.mem.Sync(o)
}

func (p *player) Vet(*memclob.Order) bool { return true }

func (p *player) Rest(o *memclob.Order) { p.enter(o, clob.ORDER_STAGE_RESTING) }

func (p *player) Remove(o *memclob.Order, reason clob.RemovalReason) {
	o.Status, o.Stage, o.Reason = o.StatusAfter(reason), clob.ORDER_STAGE_UNSPECIFIED, reason
	p.mem.Sync(o)
	p.mem.Release(o)
}

func (p *player) Fill(taker, maker *memclob.Order, size units.Quantums) {
	p.fills = append(p.fills, fill{taker.Order.Id.ClientId, maker.Order.Id.ClientId, maker.Order.Subticks, size})
	for _, o := range [...]*memclob.Order{taker, maker} {
		if o.FilledQuantums += size; o.Open() == 0 {
			p.Remove(o, clob.REMOVAL_REASON_FILLED)
		} else {
			p.mem.Sync(o)
		}
	}
}

// AllOrNothing has nothing to undo, since a tape has no FOK order.
func (p *player) AllOrNothing(match func() bool) bool { return match() }
