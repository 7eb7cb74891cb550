package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// riskTerms returns a preset, or terms that are drawn one by one and go together.
func (c *Crowd) riskTerms() model.RiskTerms {
	return draw(c.dice, []weighted[model.RiskTerms]{{4, model.Standard}, {2, model.Classic}, {4, c.mixedTerms()}})
}

func (c *Crowd) mixedTerms() model.RiskTerms {
	fraction := func() int64 { return oneOf(c.dice, 0, million/2, million, c.between(1, million)) }
	t := model.RiskTerms{
		Fee: oneOf[int64](c.dice, 0, 777, 5000, 30_000), Target: fraction(), CloseWhole: c.chance(30), ReachesBalance: c.chance(40),
		ProfitWeight: fraction(), FromBook: c.chance(60),
		Band: oneOf[int64](c.dice, 0, 20_000, 45_678, 100_000, 300_000), TriggerValue: oneOf[int64](c.dice, 0, 100, 5000),
	}
	switch c.IntN(5) {
	case 0:
		t.Slippage = fraction()
	case 1:
		t.Slippage, t.Forfeit, t.Fee = fraction(), true, 0
	default:
		t.CloseOut = max(fraction(), 100_000)
	}
	if c.chance(40) {
		t.Lower, t.Upper = c.interestBounds()
	}
	return t
}

// interestBounds are so low that a few traders reach them.
func (c *Crowd) interestBounds() (lower, upper int64) {
	lower = c.between(0, 30_000)
	return lower, lower + c.between(20_000, 400_000)
}

// riskChange names a preset, or some terms, or both. The terms that it leaves out may not go with the others.
func (c *Crowd) riskChange(spot bool) model.RiskChange {
	t, often := c.mixedTerms(), oneOf(c.dice, 0, 15, 100)
	change := model.RiskChange{
		Preset: oneOf(c.dice, nil, &model.Standard, &model.Classic),
		Fee:    maybe(c.dice, often, &t.Fee), Forfeit: maybe(c.dice, often, &t.Forfeit), Target: maybe(c.dice, often, &t.Target),
		CloseWhole: maybe(c.dice, often, &t.CloseWhole), Slippage: maybe(c.dice, often, &t.Slippage), CloseOut: maybe(c.dice, often, &t.CloseOut),
		ReachesBalance: maybe(c.dice, often, &t.ReachesBalance), ProfitWeight: maybe(c.dice, often, &t.ProfitWeight),
		FromBook: maybe(c.dice, often, &t.FromBook), Band: maybe(c.dice, often, &t.Band), TriggerValue: maybe(c.dice, often, &t.TriggerValue),
		Lower: maybe(c.dice, often, &t.Lower), Upper: maybe(c.dice, often, &t.Upper),
	}
	if spot && c.chance(90) {
		return change.ForSpot()
	}
	return change
}
