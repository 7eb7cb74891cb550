package bridge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

// topic is what a fact is about. Its kind names the values, in order.
type topic struct {
	kind string
	id   model.OrderID
	name string
	// place counts the facts of one topic, for what has an order.
	place int
}

// The kinds of facts. The numbers put causes before their effects in a report.
const (
	refusalFact      = "0 refusal"
	failureFact      = "0 block step that was undone"
	proposalFact     = "1 proposal (passed)"
	fillFact         = "2 fill (maker, taker, size, price, maker's fee, taker's fee)"
	removalFact      = "3 removal (reason, filled)"
	liquidationFact  = "4 liquidation (subaccount, market, close-out, size, deleveraged, value, payout, to the liquidator, to the fund, from the trader, from the fund, deficit)"
	deleveragingFact = "4 deleveraging (subaccount, counterparty, market, size, value)"
	coverFact        = "4 covered debt (subaccount, market, from the fund, deficit)"
	skipFact         = "4 skipped liquidation (subaccount, market, reason)"
	orderFact        = "5 order (stage, nonce, side, size, filled, price, trigger, expiry)"
	bookFact         = "5 place in the book"
	positionFact     = "6 position (size, cost, margin, leverage, isolated)"
	accountFact      = "6 subaccount (nonce, deadline)"
	balanceFact      = "7 balance (total, available)"
	riskFact         = "7 queried risk (equity, initial margin, maintenance margin, withdrawable, order power)"
	queueFact        = "7 queried place in the deleveraging queue (place, positions)"
	termsFact        = "8 market"
	cashFact         = "8 market's money (cash, claims, deficit, waiting debt, cleared mark, funding index, settlement phase)"
	fundFact         = "9 fund (balance, shares)"
	sharesFact       = "9 shares"
)

type facts map[topic]string

func (f facts) add(about topic, values ...any) {
	for f[about] != "" {
		about.place++
	}
	f[about] = fmt.Sprintln(values...)
}

func about(kind string, sub model.Sub, market uint32, name string) topic {
	return topic{kind: kind, id: model.OrderID{Sub: sub, Market: market}, name: name}
}

type signed interface{ Sign() int }

// balance leaves out what is empty, since only one side may have a record of it.
func (f facts) balance(sub model.Sub, denom string, total, available signed) {
	if total.Sign() != 0 || available.Sign() != 0 {
		f.add(about(balanceFact, sub, 0, denom), total, available)
	}
}

func (f facts) refusal(tx, action int, why string) {
	name := fmt.Sprintf("of transaction %d", tx)
	if action >= 0 {
		name += fmt.Sprintf(", action %d", action)
	}
	f.add(topic{kind: refusalFact, name: name}, why)
}

// compare returns a line for each topic on which the two differ. Refusals need not have the same words.
func compare(chain, naive facts) (lines []string) {
	report := func(t topic) {
		subject := t.name
		if t.id != (model.OrderID{}) {
			subject = fmt.Sprint(t.id, " ", t.name)
		}
		say := func(f facts) string { return cmp.Or(strings.TrimSpace(f[t]), "none") }
		lines = append(lines, shortNames.Replace(fmt.Sprintf("%s %s #%d\n    chain: %s\n    model: %s", t.kind, subject, t.place, say(chain), say(naive))))
	}
	for t, value := range chain {
		if other := naive[t]; other == "" || other != value && t.kind != refusalFact {
			report(t)
		}
	}
	for t := range naive {
		if chain[t] == "" {
			report(t)
		}
	}
	slices.Sort(lines)
	for i := range lines {
		lines[i] = lines[i][len("0 "):]
	}
	return lines
}
