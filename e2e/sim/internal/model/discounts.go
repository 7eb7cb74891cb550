package model

import "slices"

// Scope chooses the markets of a schedule or a campaign. The decimals are governance's.
type Scope struct {
	Quotes   []Denom
	Excluded []uint32
}

func (s Scope) check(w *World) {
	for _, quote := range s.Quotes {
		w.decimals(quote.Name)
	}
	for _, id := range s.Excluded {
		w.known(id)
	}
}

// volume returns a value in millionths of a whole token, and whether the market takes part.
func (s Scope) volume(m *Market, value Int) (Int, bool) {
	i := slices.IndexFunc(s.Quotes, func(d Denom) bool { return d.Name == m.Quote })
	if i < 0 || slices.Contains(s.Excluded, m.ID) {
		return Int{}, false
	}
	return value.times(million).Floor(Pow10(s.Quotes[i].Decimals)), true
}

// Tier gives discounts, in ppm of the fee, for a stake and a volume.
type Tier struct {
	Stake, Volume Int
	Maker, Taker  int64
}

// Schedule sets the fee discounts. The zero value gives none.
type Schedule struct {
	Buckets, Duration int64
	Scope             Scope
	Tiers             []Tier
}

func (s Schedule) apply(w *World) {
	s.Scope.check(w)
	if old := w.Schedule; s.Buckets != old.Buckets || s.Duration != old.Duration || !slices.Equal(s.Scope.Quotes, old.Scope.Quotes) {
		w.volumes, w.cycleStart = nil, w.Now
	}
	w.Schedule = s
}

// Stake delegates staking tokens, or undelegates them if Amount is negative.
type Stake struct {
	Owner  string
	Amount Int
}

// Staked stands for what an owner has delegated.
func Staked(owner string) Sub { return Sub{owner, Wallet(owner).Number - 1} }

func (s Stake) apply(w *World) {
	if s.Amount.Sign() > 0 {
		Transfer{Wallet(s.Owner), Staked(s.Owner), w.StakingDenom, s.Amount}.apply(w)
	} else { // unbonding outlasts a simulation
		w.debit(Staked(s.Owner), w.StakingDenom, s.Amount.Neg())
	}
}

// tally is what one side of a fill earned: volume in a bucket, or points in a pool.
type tally struct {
	owner          string
	height, period int64
	amount         Int
}

func sumTallies(tallies []tally, counts func(tally) bool) (sum Int) {
	for _, t := range Filter(tallies, counts) {
		sum = sum.Add(t.amount)
	}
	return sum
}

func (w *World) bucket() int64 { return (w.Now - w.cycleStart) / w.Schedule.Duration }

// tier goes by the volume of earlier blocks.
func (w *World) tier(owner string, m *Market) (best Tier) {
	if _, takesPart := w.Schedule.Scope.volume(m, Int{}); !takesPart {
		return best
	}
	volume := sumTallies(w.volumes, func(t tally) bool {
		return t.owner == owner && t.height < w.Height && t.period > w.bucket()-w.Schedule.Buckets
	})
	for _, t := range w.Schedule.Tiers {
		if !volume.Less(t.Volume) && !w.Total(Staked(owner), w.StakingDenom).Less(t.Stake) {
			best = t
		}
	}
	return best
}

// takerDiscount leaves enough of the fee, after the relayer's share, for the maker's rebate.
func (w *World) takerDiscount(m *Market, p *party) int64 {
	discount, kept := w.tier(p.sub.Owner, m).Taker, m.Taker*(million-p.relayerShare(m))
	if m.Maker < 0 {
		return min(discount, (kept+m.Maker*million)*million/kept)
	}
	return discount
}

// countFill gives nothing for being liquidated.
func (w *World) countFill(m *Market, p *party, value Int, made bool, relayed int64) {
	if p.order == nil {
		return
	}
	if volume, takesPart := w.Schedule.Scope.volume(m, value); takesPart {
		w.volumes = append(w.volumes, tally{p.sub.Owner, w.Height, w.bucket(), volume})
	}
	w.score(m, p, value, made, relayed)
}
