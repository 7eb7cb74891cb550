package store

import (
	"bytes"
	"encoding/binary"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Numbers in keys are big-endian. A subaccount is its owner, a zero byte and its number. An order id
// is its subaccount, market, kind, client id and leg. Index entries have empty values.
const (
	keyParams         byte = 0x00
	keyCounters       byte = 0x01
	keySweeps         byte = 0x02 // [position] → Sweep
	keyWaitingCount   byte = 0x03
	prefixTradingKeys byte = 0x04 // [subaccount][key] → TradingKey
	prefixLogs        byte = 0x05 // [height][part] → part of a ShortTermLog
	prefixPastChains  byte = 0x06 // [chain id] → PastChain

	// An order id has at most one record, in one of these: [id] → OrderState.
	prefixBooked   byte = 0x08 // queued or resting: long-term orders, suborders and triggered orders
	prefixWaiting  byte = 0x09 // untriggered or PENDING_PRICE conditional orders, and TWAP parents
	prefixFinished byte = 0x0a

	firstIndex byte = 0x10
)

// TimeIndex is an index keyed [time][what is due then].
type TimeIndex byte

// The time indexes.
const (
	Expiries  TimeIndex = 0x10 // [good-til time][id]
	TwapLegs  TimeIndex = 0x11 // [leg's time][suborder id]
	CleanUps  TimeIndex = 0x12 // [end time][id]
	Deadlines TimeIndex = 0x13 // [cancel time][subaccount]
)

const (
	prefixTriggers byte = 0x14 // [market][sweep kind][rank][sequence][id]
	prefixAwaiting byte = 0x15 // [market][sequence][id], for orders that wait for the market to trade again
	prefixTwaps    byte = 0x16 // [market][id]
	prefixReducing byte = 0x17 // [id], for reduce-only orders that wait
)

var be = binary.BigEndian

func newKey(prefix byte) []byte { return append(make([]byte, 0, 96), prefix) }

func appendSubaccount(key []byte, id exchange.SubaccountId) []byte {
	return be.AppendUint32(append(append(key, id.Owner...), 0), id.Number)
}

func appendID(key []byte, id types.OrderId) []byte {
	key = append(be.AppendUint32(appendSubaccount(key, id.Subaccount), id.MarketId), byte(id.Kind))
	return be.AppendUint64(be.AppendUint64(key, id.ClientId), id.Leg)
}

func readSubaccount(key []byte) (id exchange.SubaccountId, rest []byte) {
	owner, rest, _ := bytes.Cut(key, []byte{0})
	return exchange.SubaccountId{Owner: string(owner), Number: be.Uint32(rest)}, rest[4:]
}

func readID(key []byte) types.OrderId {
	subaccount, rest := readSubaccount(key)
	return types.OrderId{
		Subaccount: subaccount, MarketId: be.Uint32(rest), Kind: types.OrderKind(rest[4]),
		ClientId: be.Uint64(rest[5:]), Leg: be.Uint64(rest[13:]),
	}
}

func (index TimeIndex) at(time int64) []byte {
	return be.AppendUint64(newKey(byte(index)), uint64(time))
}

func marketKey(prefix byte, marketID uint32) []byte { return be.AppendUint32(newKey(prefix), marketID) }

// rank orders an index of triggers so that a moving price reaches its first entries first. It is its
// own inverse.
func rank(kind types.SweepKind, price units.Subticks) uint64 {
	if kind == types.SWEEP_KIND_FIRE_ON_FALL || kind == types.SWEEP_KIND_TRAIL_LOW {
		return ^uint64(price)
	}
	return uint64(price)
}

func triggerKey(s *types.OrderState, kind types.SweepKind, price units.Subticks) []byte {
	key := append(marketKey(prefixTriggers, s.Order.Id.MarketId), byte(kind))
	return appendID(be.AppendUint64(be.AppendUint64(key, rank(kind, price)), s.Sequence), s.Order.Id)
}

// recordPrefix returns where a state is kept, or 0 if it is no order at all.
func recordPrefix(s *types.OrderState) byte {
	switch {
	case s.Status == types.ORDER_STATUS_UNSPECIFIED:
		return 0
	case s.IsBooked():
		return prefixBooked
	case s.IsLive():
		return prefixWaiting
	}
	return prefixFinished
}

// indexKeys returns every index entry that a state has. All indexes are kept by comparing these.
func indexKeys(s *types.OrderState) (keys [][]byte) {
	id := s.Order.Id
	switch recordPrefix(s) {
	case 0:
		return nil
	case prefixFinished:
		return [][]byte{appendID(CleanUps.at(s.EndTime), id)}
	}
	if s.ExpiresByTime() {
		keys = append(keys, appendID(Expiries.at(s.Order.GoodTilTime), id))
	}
	if id.Kind == types.ORDER_KIND_TWAP {
		keys = append(keys, appendID(marketKey(prefixTwaps, id.MarketId), id))
	}
	if s.Order.ReduceOnly && !s.IsBooked() {
		keys = append(keys, appendID(newKey(prefixReducing), id))
	}
	switch {
	case s.Stage == types.ORDER_STAGE_SCHEDULED && s.RemainingLegs > 0:
		next := s.LastSuborderID()
		next.Leg++
		keys = append(keys, appendID(TwapLegs.at(s.NextLegTime), next))
	case s.Sequence == 0: // EndBlock has yet to give it its place
	case s.Stage == types.ORDER_STAGE_SUSPENDED || s.Status == types.ORDER_STATUS_PENDING_PRICE:
		keys = append(keys, appendID(be.AppendUint64(marketKey(prefixAwaiting, id.MarketId), s.Sequence), id))
	case s.Stage == types.ORDER_STAGE_UNTRIGGERED:
		fire, trail := types.SWEEP_KIND_FIRE_ON_RISE, types.SWEEP_KIND_TRAIL_LOW
		if s.Order.FiresOnFall() {
			fire, trail = types.SWEEP_KIND_FIRE_ON_FALL, types.SWEEP_KIND_TRAIL_HIGH
		}
		if keys = append(keys, triggerKey(s, fire, s.TriggerSubticks)); s.Order.IsTrailing() {
			keys = append(keys, triggerKey(s, trail, s.BestSubticks))
		}
	}
	return keys
}
