package backing

import "github.com/clobchain/clobchain/units"

// Trouble is a backing below its maintenance margin, as it stood when it was assessed.
type Trouble struct {
	Backing
	Equity units.Amount
	// Stake is the money at stake: its maintenance margin and its debt.
	Stake units.Amount
	// Debts is what funds would have to pay, once all that is Recoverable has gone to its debt.
	Debts []Share
	// Lone is true if it backs one position only.
	Lone bool
	// CloseOutIn is the market whose turn its close-out takes, or 0 if none is due or possible.
	CloseOutIn uint32
	// LiquidateIn is the same for an ordinary liquidation.
	LiquidateIn uint32
}

// Assess returns the Trouble of a backing that is not healthy.
func (b Backing) Assess(health Health) *Trouble {
	t := &Trouble{}
	t.Reassess(b, health)
	return t
}

// Reassess is Assess in the memory of an earlier Trouble.
func (t *Trouble) Reassess(b Backing, health Health) {
	if t.Backing != b { // writing pointers is slow while the collector runs
		t.Backing = b
	}
	t.Equity, t.Stake = health.Equity, health.Maintenance.Add(health.Debt())
	t.Debts = b.debtsAt(health, t.Debts)
	belowLevel := health.Equity.IsNegative() || health.Equity.LT(b.CloseOutLevel())
	var closeOut, liquidation largest
	positions := 0
	for m, p := range b.Positions() {
		positions++
		size, closesOut := Maintenance(m, p), m.RiskTerms.ClosesOut()
		// Of a bankrupt backing, a close-out takes only the positions that carry the debt.
		if belowLevel && closesOut && b.CanClose(m) && (t.Debts == nil || t.DebtIn(m.Id).IsPositive()) {
			closeOut.offer(m.Id, size)
		}
		if b.Markets.CanTrade(m) && (t.Debts == nil || !closesOut) {
			liquidation.offer(m.Id, size)
		}
	}
	t.Lone, t.CloseOutIn, t.LiquidateIn = positions == 1, closeOut.marketID, liquidation.marketID
}

// DebtIn returns the share of the position in a market.
func (t *Trouble) DebtIn(marketID uint32) units.Amount {
	for _, share := range t.Debts {
		if share.MarketID == marketID {
			return share.Debt
		}
	}
	return units.Amount{}
}

// ByStake orders troubles by the money at stake, most first, and then by equity, least first.
func ByStake(x, y *Trouble) int {
	if x.Stake != y.Stake {
		return y.Stake.Cmp(x.Stake)
	}
	if x.Equity != y.Equity {
		return x.Equity.Cmp(y.Equity)
	}
	return x.Compare(y.ID)
}

// largest finds the market of the largest position, and among equals the lowest id.
type largest struct {
	marketID uint32
	size     units.Amount
}

func (l *largest) offer(marketID uint32, size units.Amount) {
	if l.marketID == 0 || size.GT(l.size) || size == l.size && marketID < l.marketID {
		*l = largest{marketID, size}
	}
}
