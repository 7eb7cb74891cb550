package bench

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/clobchain/clobchain/internal/textfile"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	maxTapeBytes = 256 << 20
	tapeMid      = 100_000
	tapeForm     = `"P id owner B|S price size GTC|IOC|POST" or "C id"`
)

var (
	tapeSides     = map[string]exchange.Side{"B": exchange.SIDE_BUY, "S": exchange.SIDE_SELL}
	tapeLifetimes = map[string]clob.TimeInForce{"GTC": clob.TIME_IN_FORCE_GTC, "IOC": clob.TIME_IN_FORCE_IOC, "POST": clob.TIME_IN_FORCE_POST_ONLY}
)

// operation is one line of a tape. A cancel has no size. It is small, since the tape shares the
// processor's cache with the book.
type operation struct {
	owner       *exchange.SubaccountId
	clientID    uint64
	price       units.Subticks
	size        units.Quantums
	side        exchange.Side
	timeInForce clob.TimeInForce
}

func (op *operation) id() clob.OrderId {
	return clob.OrderId{Subaccount: *op.owner, MarketId: tapeMarket, ClientId: op.clientID, Kind: clob.ORDER_KIND_SHORT_TERM}
}

func writeTape(to io.Writer, seed uint64, operations, resting int) error {
	names := map[clob.TimeInForce]string{}
	for name, timeInForce := range tapeLifetimes {
		names[timeInForce] = name
	}
	out, m := bufio.NewWriter(to), &mix{splitMix: splitMix(seed), mid: tapeMid}
	var placed []int
	for id := 0; m.steps < operations; {
		if m.cancels(len(placed) > resting) {
			fmt.Fprintln(out, "C", pick(m, &placed))
			continue
		}
		id++
		owner := m.below(owners)
		q := m.quote(owner)
		if q.timeInForce != clob.TIME_IN_FORCE_IOC {
			placed = append(placed, id)
		}
		fmt.Fprintln(out, "P", id, owner, "BS"[owner%2:][:1], q.price, q.size, names[q.timeInForce])
	}
	return out.Flush()
}

func readTape(from io.Reader) (tape []operation, err error) {
	data, err := io.ReadAll(io.LimitReader(from, maxTapeBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxTapeBytes {
		return nil, fmt.Errorf("it is larger than %d MiB, which is the most for a tape", maxTapeBytes>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	r, number := tapeReader{named: map[string]*exchange.SubaccountId{}, ownerOf: map[uint64]*exchange.SubaccountId{}}, 0
	for line := range strings.Lines(text) {
		number++
		if fields := strings.Fields(strings.ToUpper(line)); len(fields) > 0 && !strings.HasPrefix(fields[0], "#") {
			op, err := r.parse(fields)
			if err != nil {
				return nil, fmt.Errorf("line %d, %.80q: %w", number, strings.TrimSpace(line), err)
			}
			tape = append(tape, op)
		}
	}
	if len(tape) == 0 {
		return nil, errors.New("it has no operations")
	}
	return tape, nil
}

// tapeReader gives owners addresses of the real length, and a cancel the owner that a real one names.
type tapeReader struct {
	named   map[string]*exchange.SubaccountId
	ownerOf map[uint64]*exchange.SubaccountId
}

// nobody owns the ids that no order has.
var nobody exchange.SubaccountId

func (r tapeReader) parse(fields []string) (op operation, err error) {
	places := fields[0] == "P" && len(fields) == 7
	if !places && (fields[0] != "C" || len(fields) != 2) {
		return op, errors.New("a line is " + tapeForm)
	}
	if op.clientID, err = strconv.ParseUint(fields[1], 10, 64); err != nil {
		return op, errors.New("the id must be a whole number")
	}
	if op.owner = cmp.Or(r.ownerOf[op.clientID], &nobody); !places {
		return op, nil
	}
	price, priceErr := strconv.ParseUint(fields[4], 10, 64)
	size, sizeErr := strconv.ParseUint(fields[5], 10, 62)
	op.price, op.size, op.side, op.timeInForce = units.Subticks(price), units.Quantums(size), tapeSides[fields[3]], tapeLifetimes[fields[6]]
	switch {
	case op.owner != &nobody:
		return op, errors.New("an earlier order has this id")
	case priceErr != nil || sizeErr != nil || price == 0 || size == 0:
		return op, errors.New("price and size must be whole numbers above 0")
	case op.side == 0 || op.timeInForce == 0:
		return op, errors.New("a line is " + tapeForm)
	}
	if r.named[fields[2]] == nil {
		r.named[fields[2]] = &exchange.SubaccountId{Owner: fmt.Sprintf("clob1%038d", len(r.named))}
	}
	op.owner = r.named[fields[2]]
	r.ownerOf[op.clientID] = op.owner
	return op, nil
}
