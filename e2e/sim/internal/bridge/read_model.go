package bridge

import (
	"slices"
	"strconv"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

func (p *Pair) readModel(f facts) {
	w := p.World
	f.addLog(w.Log)
	for _, d := range w.Log.Proposals {
		f.add(topic{kind: proposalFact, name: strconv.FormatUint(d.ID, 10)}, d.Refused == "")
		p.Census.countMsgs(p.proposed(d.Proposal), d.Refused == "")
	}
	for _, o := range w.Orders {
		f.add(topic{kind: orderFact, id: o.ID}, o.Stage, o.Nonce, sides[o.Side], o.Size, o.Filled, o.Price, o.Trigger, o.Until)
	}
	for _, m := range w.Markets {
		terms := market(m.MarketTerms)
		terms.Updating = m.Updating
		f.add(about(termsFact, model.Sub{}, m.ID, ""), terms.String())
		for i, o := range slices.Concat(w.Book(m, model.Buy), w.Book(m, model.Sell), w.Queue(m)) {
			f.add(topic{kind: bookFact, id: o.ID}, i)
		}
		if !m.IsSpot() {
			f.add(about(cashFact, model.Sub{}, m.ID, ""), m.Cash, m.Owed(), m.Deficit, m.WaitingDebt, m.ClearedMark, m.FundingIndex, int(m.Settlement.Phase))
		}
	}
	for _, x := range w.OpenPositions() {
		m := w.Market(x.Market)
		f.add(about(positionFact, x.Sub, m.ID, ""), x.Size, x.Cost, x.Margin, w.Leverage(x.Sub, m), w.IsIsolated(x.Sub, m))
	}
	for _, a := range w.Accounts {
		if a.Nonce != 0 || a.Deadline != 0 {
			f.add(about(accountFact, a.Sub, 0, ""), a.Nonce, a.Deadline)
		}
	}
	for _, b := range w.Balances {
		f.balance(b.Sub, b.Denom, b.Total, w.Available(b.Sub, b.Denom))
	}
	for _, fund := range w.Funds {
		f.add(topic{kind: fundFact, name: fund.Ticker + " " + fund.Denom}, fund.Balance, fund.Shares)
	}
	for _, h := range w.Holdings {
		if h.Epoch == h.Fund.Epoch && h.Shares.Sign() > 0 {
			f.add(about(sharesFact, model.Sub{Owner: h.Owner}, 0, h.Fund.Ticker+" "+h.Fund.Denom), h.Shares)
		}
	}
	f.addQueries(w, p.queried())
}

func (f facts) addQueries(w *model.World, sub model.Sub) {
	for _, d := range w.Denoms {
		if s := w.Standing(sub, d.Name); s.Maintenance.Sign() > 0 {
			f.add(about(riskFact, sub, 0, d.Name), s.Equity, s.Initial, s.Maintenance, s.Withdrawable, s.OrderPower)
		}
	}
	for _, x := range model.Filter(w.OpenPositions(), func(x *model.Position) bool { return x.Sub == sub }) {
		at, of := w.DeleveragingPlace(x)
		f.add(about(queueFact, sub, x.Market, ""), at, of)
	}
}

// queried returns the subaccount whose risk figures this block compares.
func (p *Pair) queried() model.Sub {
	return model.Sub{Owner: cast.Traders[int(p.World.Height)%len(cast.Traders)]}
}

func (f facts) addLog(log model.Log) {
	for _, x := range log.Fills {
		f.add(topic{kind: fillFact}, x.Maker, x.Taker, x.Size, x.Price, x.MakerFee, x.TakerFee)
	}
	for _, r := range log.Removals {
		f.add(topic{kind: removalFact, id: r.ID}, "REMOVAL_REASON_"+r.Reason, r.Filled)
	}
	for _, l := range log.Liquidations {
		f.add(topic{kind: liquidationFact}, l.Sub, l.Market, l.CloseOut, l.Size, l.Deleveraged, l.Value,
			l.Payout, l.LiquidatorReward, l.FundReward, l.TraderPaid, l.FundPaid, l.Deficit)
	}
	for _, d := range log.Deleveragings {
		for range 2 { // once for each side
			f.add(topic{kind: deleveragingFact}, d.Sub, d.Other, d.Market, d.Size, d.Value)
		}
	}
	for _, c := range log.Covers {
		f.add(topic{kind: coverFact}, c.Sub, c.Market, c.FundPaid, c.Deficit)
	}
	for _, s := range log.Skips {
		f.add(topic{kind: skipFact}, s.Sub, s.Market, "SKIP_REASON_"+s.Reason)
	}
}
