// Package stream holds the messages and topics of the node's streams.
package stream

import (
	"fmt"
	"strconv"
	"strings"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Channel is a kind of topic.
type Channel string

// The channels.
const (
	Book       Channel = "book"
	Trades     Channel = "trades"
	Prices     Channel = "prices"
	Subaccount Channel = "subaccount"
)

// MaxDepth is the largest depth short of the whole book. Each depth in use costs a node a comparison a block.
const MaxDepth = 200

// Topic is what a subscription follows.
type Topic struct {
	Channel Channel
	// Ticker names the market. Prices with none are those of all markets.
	Ticker string
	// Depth is the most levels on each side of a book, or 0 for all.
	Depth      int
	Subaccount exchange.SubaccountId
}

// String returns the topic as a request names it.
func (t Topic) String() string {
	switch {
	case t.Channel == Subaccount:
		return fmt.Sprintf("%s:%s:%d", t.Channel, t.Subaccount.Owner, t.Subaccount.Number)
	case t.Depth != 0:
		return fmt.Sprintf("%s:%s:%d", t.Channel, t.Ticker, t.Depth)
	case t.Ticker != "":
		return fmt.Sprintf("%s:%s", t.Channel, t.Ticker)
	}
	return string(t.Channel)
}

// ParseTopic reads a topic in any letter case.
func ParseTopic(text string) (Topic, error) {
	parts := strings.SplitN(strings.ToLower(strings.TrimSpace(text)), ":", 3)
	count := len(parts)
	parts = append(parts, "", "")
	t, name, last := Topic{Channel: Channel(parts[0])}, parts[1], parts[2]
	switch {
	case t.Channel == Prices && count == 1:
		return t, nil
	case name == "":
	case count == 2 && (t.Channel == Book || t.Channel == Trades || t.Channel == Prices):
		t.Ticker = strings.ToUpper(name)
		return t, nil
	case t.Channel == Book:
		depth, err := strconv.Atoi(last)
		if err != nil || depth < 1 || depth > MaxDepth {
			return t, ErrInvalidRequest.Wrapf("the depth is %.20q: give 1 to %d, or none for the whole book", last, MaxDepth)
		}
		t.Ticker, t.Depth = strings.ToUpper(name), depth
		return t, nil
	case t.Channel == Subaccount:
		number, err := strconv.ParseUint(last, 10, 32)
		if err != nil && count == 3 {
			return t, ErrInvalidRequest.Wrapf("the subaccount's number is %.20q: give a whole number below 2^32", last)
		}
		t.Subaccount = exchange.SubaccountId{Owner: name, Number: uint32(number)}
		if err := t.Subaccount.Validate(); err != nil {
			return t, ErrInvalidRequest.Wrap(err.Error())
		}
		return t, nil
	}
	return t, ErrInvalidRequest.Wrapf("%.100q is no topic: give book:TICKER[:DEPTH], trades:TICKER, prices[:TICKER] or subaccount:OWNER[:NUMBER]", text)
}
