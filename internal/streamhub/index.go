package streamhub

import (
	"sync"

	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	fillKind         = "fill"
	deleveragingKind = "deleveraging"
)

// index finds a block's events without decoding them. Each is decoded when it is first asked for.
type index struct {
	time int64
	// bySubaccount is keyed by the encoded SubaccountId.
	bySubaccount map[string]*[]uint32
	fillsIn      map[uint32][]uint32

	mu      sync.Mutex
	encoded [][]byte
	decoded []*events.Event
}

func newIndex(list events.List, time int64) *index {
	x := &index{time: time, bySubaccount: map[string]*[]uint32{}, fillsIn: map[uint32][]uint32{}}
	for i, entry := range list.Entries() {
		x.encoded = append(x.encoded, entry.Encoded)
		for _, path := range subaccountPaths[entry.Kind] {
			id := path.bytesIn(entry.Body)
			found := x.bySubaccount[string(id)]
			if found == nil {
				found = new([]uint32)
				x.bySubaccount[string(id)] = found
			}
			if n := len(*found); n == 0 || (*found)[n-1] != i {
				*found = append(*found, i)
			}
		}
		if entry.Kind == fillKind {
			market := marketOfFill(entry.Body)
			x.fillsIn[market] = append(x.fillsIn[market], i)
		}
	}
	x.decoded = make([]*events.Event, len(x.encoded))
	return x
}

func (x *index) ofSubaccount(id exchange.SubaccountId) ([]*events.Event, error) {
	key, err := id.Marshal()
	if found := x.bySubaccount[string(key)]; found != nil {
		return x.decode(*found)
	}
	return nil, err
}

func (x *index) fills(marketID uint32) ([]*events.Event, error) { return x.decode(x.fillsIn[marketID]) }

func (x *index) decode(indexes []uint32) ([]*events.Event, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	list := make([]*events.Event, len(indexes))
	for n, i := range indexes {
		if x.decoded[i] == nil {
			event := &events.Event{Index: i}
			if err := event.Unmarshal(x.encoded[i]); err != nil {
				return nil, err
			}
			x.decoded[i] = event
		}
		list[n] = x.decoded[i]
	}
	return list, nil
}
