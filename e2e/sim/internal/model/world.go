// Package model is a naive exchange, against which the simulator checks the real one. It imports only
// the standard library. It keeps plain lists and no index: holds, books and queues are worked out from
// the list of orders each time, and a refusal is undone by putting back a copy of everything.
package model

import "cmp"

// Params are the governance parameters of all modules.
type Params struct {
	Orders          OrderParams
	Exchange        ExchangeParams
	PriceAge        int64
	RedemptionDelay int64
	Incentives      IncentiveParams
}

// OrderParams are the order book's parameters.
type OrderParams struct {
	StatefulOrders, ShortTermOrders, ActionsPerOwner int
	FillsPerOrder, FillsPerBlock, ItemsPerStep       int
	QuotaDenom                                       string
	EquityPerAction                                  Int
	MinPriceChange                                   int64
}

// ExchangeParams are the exchange's parameters.
type ExchangeParams struct {
	Spot, Derivatives                            bool
	Leverage                                     int64
	FundingInterval, FundingInterest, FundingCap int64
	LiquidationDelay                             int64
	Checks, Liquidations, SettlementSteps        int
	// The listing fees, the fee rates of a new market, and the least margins of an instant launch.
	SpotListing, DerivativeListing Coin
	Maker, Taker, RelayerShare     int64
	Initial, Maintenance           int64
	// Risk has the terms of a launch that names none. An instant launch gets these bounds on open interest.
	Risk                       RiskTerms
	InstantLower, InstantUpper int64
	// ImpactValue is in whole quote tokens, and BookFundingCap in ppm an hour.
	ImpactValue, BookFundingCap int64
	CloseOutSteps               int
}

// Coin is an amount of a denom.
type Coin struct {
	Denom  string
	Amount Int
}

// World is the whole exchange.
type World struct {
	state
	Height, Now int64
	// Feeders may send prices, and Blocked addresses cannot be paid.
	Feeders, Blocked []string
	// VotingPeriod is how long after its submission a proposal runs, in seconds.
	VotingPeriod int64
	StakingDenom string

	// What follows is not undone by a refusal.
	lane        lane
	slot, ticks int64
	outOfReach  bool
	// undone has the work that each subaccount's FOK orders have undone in this block.
	undone   map[Sub]int
	suspects []*suspect
	// closeOutSteps is what is left of that budget, and newSuspects how many this block has found.
	closeOutSteps, newSuspects int
}

// state is what a refusal undoes. Its lists are only appended to or replaced, so a copy stays good.
type state struct {
	Params      Params
	Markets     []*Market
	Accounts    []*Account
	Balances    []*Balance
	Positions   []*Position
	Orders      []*Order
	Funds       []*Fund
	Holdings    []*Holding
	Redemptions []Redemption
	Keys        []TradingKey
	Proposals   []Proposal
	// Submitted counts all proposals so far.
	Submitted uint64
	Denoms    []Denom
	Schedule  Schedule
	Campaign  Campaign
	// Log is what the last block did.
	Log Log

	reports      []report
	sweeps       []sweep
	requests     []request
	laterCancels []laterCancel
	offers       []Terms
	updates      []update
	volumes      []tally
	points       []tally
	payouts      []payout
	cycleStart   int64
	feesPaidAt   int64
}

// refusal is the panic with which a rule stops an action.
type refusal string

func need(holds bool, otherwise refusal) {
	if !holds {
		panic(otherwise)
	}
}

// refuse stops an action if there is a reason to.
func refuse(why refusal) { need(why == "", why) }

// attempt runs work. If a rule refuses it, everything is put back and the reason is returned.
func (w *World) attempt(work func()) (why refusal) {
	was := w.state
	restores := []func(){
		remember(w.Markets), remember(w.Accounts), remember(w.Balances), remember(w.Positions),
		remember(w.Orders), remember(w.Funds), remember(w.Holdings),
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			w.state, why = was, cause
			for _, restore := range restores {
				restore()
			}
		default:
			panic(cause)
		}
	}()
	work()
	return ""
}

const heightShift = 40

// stamp returns the next place in time: by block, then by transaction, then by arrival.
func (w *World) stamp() int64 {
	w.ticks++
	return w.Height<<heightShift | w.slot<<24 | w.ticks
}

// Sub names a subaccount.
type Sub struct {
	Owner  string
	Number uint32
}

// Compare orders subaccounts by owner, then number.
func (s Sub) Compare(other Sub) int {
	return cmp.Or(cmp.Compare(s.Owner, other.Owner), cmp.Compare(s.Number, other.Number))
}
