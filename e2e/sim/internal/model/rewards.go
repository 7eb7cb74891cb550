package model

import "slices"

// IncentiveParams are the parameters of fee payments and rewards.
type IncentiveParams struct {
	FeeInterval     int64
	FeeDenoms       []string
	TradersPerBlock int
}

// payout is an ended pool with what the community pool gave for it, and the points of all traders.
type payout struct {
	Pool
	points Int
	paid   []Coin
}

func (w *World) runIncentives(rewarded []string) {
	for _, d := range w.Denoms { // no validator signs the simulated blocks, so none earns anything
		w.move(Stakers, CommunityPool, d.Name, w.Total(Stakers, d.Name))
	}
	for c := &w.Campaign; len(c.Pools) > 0 && w.Now >= c.Pools[0].Start+c.Duration; c.Pools = c.Pools[1:] {
		w.endPool(c.Pools[0])
	}
	w.payRewards(rewarded)
	if w.Height == 1 {
		w.feesPaidAt = w.Now
	}
	if p := w.Params.Incentives; w.Now >= w.feesPaidAt+p.FeeInterval {
		w.feesPaidAt = w.Now
		for _, denom := range p.FeeDenoms {
			w.move(FeeAccount, Stakers, denom, w.Total(FeeAccount, denom))
		}
	}
}

func (w *World) pointsIn(pool Pool, owner string) Int {
	return sumTallies(w.points, func(t tally) bool { return t.period == pool.Start && (owner == "" || t.owner == owner) })
}

func (w *World) endPool(pool Pool) {
	p := payout{Pool: Pool{Start: pool.Start}, points: w.pointsIn(pool, "")}
	if p.points.Sign() == 0 {
		return
	}
	for _, coin := range pool.Rewards {
		coin.Amount = least(coin.Amount, w.Total(CommunityPool, coin.Denom))
		w.move(CommunityPool, Rewards, coin.Denom, coin.Amount)
		p.Rewards, p.paid = append(p.Rewards, coin), append(p.paid, Coin{Denom: coin.Denom})
	}
	w.payouts = append(w.payouts, p)
}

// payRewards pays each of some traders for all ended pools. A pool that has paid all returns what is left.
func (w *World) payRewards(owners []string) {
	for _, p := range w.payouts {
		for _, owner := range owners {
			points := w.pointsIn(p.Pool, owner)
			for i, coin := range p.Rewards {
				reward := proRata(coin.Amount, points, p.points)
				w.move(Rewards, Wallet(owner), coin.Denom, reward)
				p.paid[i].Amount = p.paid[i].Amount.Add(reward)
			}
			w.points = Filter(w.points, func(t tally) bool { return t.period != p.Start || t.owner != owner })
		}
	}
	w.payouts = slices.DeleteFunc(w.payouts, func(p payout) bool {
		if w.pointsIn(p.Pool, "").Sign() > 0 {
			return false
		}
		for i, coin := range p.Rewards {
			w.move(Rewards, CommunityPool, coin.Denom, coin.Amount.Sub(p.paid[i].Amount))
		}
		return true
	})
}

// IsPayingRewards reports whether an ended pool still owes a trader.
func (w *World) IsPayingRewards() bool { return len(w.payouts) > 0 }
