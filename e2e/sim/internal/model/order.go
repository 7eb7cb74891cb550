package model

import "cmp"

// Kind says how an order lives.
type Kind int

// The kinds of orders.
const (
	ShortTerm Kind = iota + 1
	LongTerm
	Conditional
	Twap
	Suborder
	Offer
)

// Side is the sign of the size that an order adds to a position.
type Side int64

// The sides.
const (
	Buy  Side = 1
	Sell Side = -1
)

func (s Side) reaches(limit, price int64) bool { return int64(s)*(limit-price) >= 0 }

// TimeInForce says what becomes of the part of an order that does not fill at once.
type TimeInForce int

// The times in force. The zero value is GTC, or IOC for a market order.
const (
	GTC TimeInForce = iota + 1
	IOC
	FOK
	PostOnly
)

// ConditionType says what a conditional order waits for.
type ConditionType int

// The types of conditions.
const (
	StopLoss ConditionType = iota + 1
	TakeProfit
	Trailing
)

// OrderID names an order. Leg numbers a TWAP's suborders and an order's brackets.
type OrderID struct {
	Sub      Sub
	Market   uint32
	Kind     Kind
	ClientID uint64
	Leg      uint64
}

func (id OrderID) compare(other OrderID) int {
	return cmp.Or(id.Sub.Compare(other.Sub), cmp.Compare(id.Market, other.Market), cmp.Compare(id.Kind, other.Kind),
		cmp.Compare(id.ClientID, other.ClientID), cmp.Compare(id.Leg, other.Leg))
}

func (id OrderID) linked(kind Kind, leg uint64) OrderID {
	id.Kind, id.Leg = kind, leg
	return id
}

// Condition makes an order wait for a price. Distance is a trailing stop's, in ppm.
type Condition struct {
	Type              ConditionType
	Trigger, Distance int64
}

// Slicing makes an order a TWAP.
type Slicing struct{ Duration, Interval, Tolerance int64 }

// Bracket is a stop-loss or a take-profit that an order carries.
type Bracket struct{ Trigger, Worst int64 }

// Terms are what a trader asks for. A part that has its zero value is not there.
type Terms struct {
	ID                   OrderID
	Side                 Side
	Size, Price          int64
	TimeInForce          TimeInForce
	AtMarket, ReduceOnly bool
	// Until is a height for a short-term order, and a time for any other.
	Until     int64
	Condition Condition
	Slicing   Slicing
	// Brackets are the stop-loss and the take-profit.
	Brackets [2]Bracket
	Leverage int64
	Relayer  string
}

func (t *Terms) isImmediate() bool { return t.AtMarket || t.TimeInForce == IOC || t.TimeInForce == FOK }
func (t *Terms) hasBracket() bool  { return t.Brackets != [2]Bracket{} }

// Stage says where a live order is.
type Stage string

// The stages.
const (
	PendingPrice Stage = "PENDING_PRICE"
	Untriggered  Stage = "UNTRIGGERED"
	Triggered    Stage = "TRIGGERED"
	Queued       Stage = "QUEUED"
	Resting      Stage = "RESTING"
	Scheduled    Stage = "SCHEDULED"
	Suspended    Stage = "SUSPENDED"
)

// Order is an accepted order. Once it has ended it has no Stage, and is in no list.
type Order struct {
	Terms
	Stage  Stage
	Nonce  uint64
	Filled int64
	// Trigger is a conditional order's present one, and Best the best price that a trailing stop has seen.
	Trigger, Best int64
	// LegsLeft and NextLeg are a TWAP's.
	LegsLeft, NextLeg int64

	place      int64
	bracketLeg uint64
	// owed sums value × rate in ppm over its fills that paid a fee. Rounded up, it is what it has paid.
	owed Int
	// heldUnder is the market as it was, while an update has not got to the order.
	heldUnder *MarketTerms
}

// Open returns the size that is not filled.
func (o *Order) Open() int64 { return o.Size - o.Filled }

func (o *Order) isLive() bool   { return o.Stage != "" }
func (o *Order) isQueued() bool { return o.Stage == Queued || o.Stage == Triggered }
func (o *Order) isBooked() bool { return o.isQueued() || o.Stage == Resting }

// isStop reports whether it is a stop or a take-profit that closes a position, and has not come to rest.
func (o *Order) isStop() bool { return o.ReduceOnly && o.ID.Kind == Conditional && o.Stage != Resting }

// fee is what it costs to owe more millionths of a unit. Fees round up on the running total.
func (o *Order) fee(millionths Int) Int {
	return o.owed.Add(millionths).ceil(N(million)).Sub(o.owed.ceil(N(million)))
}

func byID(a, b *Order) int    { return a.ID.compare(b.ID) }
func byPlace(a, b *Order) int { return cmp.Compare(a.place, b.place) }

func (w *World) order(id OrderID) *Order {
	return find(w.Orders, func(o *Order) bool { return o.ID == id })
}

// OrdersOf returns a subaccount's live orders in a market, or in all for 0, by id.
func (w *World) OrdersOf(sub Sub, market uint32) []*Order {
	return sorted(Filter(w.Orders, func(o *Order) bool { return o.ID.Sub == sub && (market == 0 || o.ID.Market == market) }), byID)
}
