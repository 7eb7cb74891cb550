package promises_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// The markets' ids. The first four are the devnet's.
const (
	btc = 1 + iota
	eth
	spot
	future
	isolatedOnly
	marketSlots
)

var derivatives = []uint32{btc, eth, future, isolatedOnly}

const (
	// priceAge lets a price outlive one funding interval, but not two.
	priceAge = 90 * time.Minute
	// replicatedEvery is how often a seed runs on three replicas, of which one is reopened before every block.
	replicatedEvery = 40
)

// setting is what a seed decides before its first block.
type setting struct {
	seed   uint64
	terms  [marketSlots]exchange.RiskTerms
	funds  [marketSlots]string
	params exchange.Params
	// tightBudgets is true if a block has room for only a few liquidations and close-outs.
	tightBudgets bool
	// stormy is true if prices move far and all funds are nearly empty.
	stormy             bool
	makerFee, takerFee ppm
	futureLife         time.Duration
}

func drawSetting(seed uint64, r *rand.Rand) setting {
	s := setting{seed: seed, params: exchange.DefaultParams(), futureLife: pick(r, 40*time.Minute, 2*time.Hour, 5*time.Hour)}
	drawTerms := pick(r, standardTerms, standardTerms, standardTerms, classicTerms, closingTerms, anyTerms)
	s.terms[spot] = drawTerms(r)
	s.stormy = r.IntN(4) == 0
	for _, id := range derivatives {
		s.terms[id], s.funds[id] = drawTerms(r), pick(r, "0.01", "100", "5000", "1000000")
		if s.stormy {
			s.funds[id] = "0.01"
		}
	}
	fees := pick(r, [2]ppm{0, 0}, [2]ppm{100, 500}, [2]ppm{-200, 2000})
	s.makerFee, s.takerFee = fees[0], fees[1]
	s.params.FundingInterestPpm = pick[ppm](r, 100, 100_000, -100_000)
	s.params.FundingCapPpm = pick[ppm](r, 625, 10_000)
	s.params.LiquidationDelayBlocks = pick[uint32](r, 2, 2, 0)
	s.params.HealthChecksPerBlock = pick[uint32](r, 1000, 1000, 1000, 0)
	s.tightBudgets = r.IntN(3) == 0
	if s.tightBudgets {
		s.params.LiquidationsPerBlock = pick[uint32](r, 1, 4)
		s.params.Clearing.CloseOutStepsPerBlock = pick[uint32](r, 2, 4, 12)
		s.params.SettlementStepsPerBlock = pick[uint32](r, 5, 1000)
	}
	return s
}

func standardTerms(*rand.Rand) exchange.RiskTerms { return exchange.StandardTerms() }
func classicTerms(*rand.Rand) exchange.RiskTerms  { return exchange.ClassicTerms() }

// closingTerms draws each term by itself, with a close-out level.
func closingTerms(r *rand.Rand) exchange.RiskTerms {
	bounds := pick(r, [2]uint64{}, [2]uint64{200_000, 3_000_000})
	return exchange.RiskTerms{
		LiquidationFeePpm: pick[ppm](r, 0, 5_000, 20_000), LiquidationTargetPpm: pick[ppm](r, 0, 500_000, 1_000_000),
		CloseIsolatedWhole: r.IntN(3) == 0, CloseOutPpm: pick[ppm](r, 100_000, 500_000, 1_000_000),
		IsolatedDebtReachesBalance: r.IntN(3) == 0, ProfitWeightPpm: pick[ppm](r, 0, 500_000, 1_000_000),
		PremiumFromBook: r.IntN(2) == 0, BandPpm: pick[ppm](r, 0, 20_000, 300_000), TriggerValue: pick[uint64](r, 0, 1000),
		OpenInterestLower: bounds[0], OpenInterestUpper: bounds[1],
	}
}

// anyTerms gives each market a preset or terms of its own, with or without a close-out level.
func anyTerms(r *rand.Rand) exchange.RiskTerms {
	if r.IntN(4) > 0 {
		return pick(r, standardTerms, classicTerms, closingTerms)(r)
	}
	terms := closingTerms(r)
	terms.CloseOutPpm, terms.FundSlippagePpm = 0, pick[ppm](r, 0, 500_000)
	return terms
}

// closesOut reports whether every market has a close-out level, which promise 2 needs.
func (s setting) closesOut() bool {
	return !slices.ContainsFunc(derivatives, func(id uint32) bool { return !s.terms[id].ClosesOut() })
}

func (s setting) options() []tu.Option {
	options := []tu.Option{
		tu.WithAccounts(groupNames...), tu.WithPriceAge(priceAge), tu.WithGenesis(exchange.ModuleName, s.editExchange),
		tu.WithGenesis(insurance.ModuleName, func(g *insurance.GenesisState) { g.Params.RedemptionDelaySeconds = 5 }),
		tu.WithBalance(makerName, tu.USDC("1000000000")),
	}
	for id, ticker := range []string{btc: "BTC-USD", eth: "ETH-USD", future: "BTC-USD-FUT", isolatedOnly: "ISO-USD"} {
		if ticker != "" {
			options = append(options, tu.WithFund(ticker, tu.USDC(s.funds[id])))
		}
	}
	if s.seed%replicatedEvery != 0 {
		options = append(options, tu.WithOneReplica())
	}
	return options
}

func (s setting) editExchange(g *exchange.GenesisState) {
	extra := g.Markets[eth-1]
	extra.Id, extra.Ticker, extra.IsolatedOnly = isolatedOnly, "ISO-USD", true
	extra.InitialMarginPpm, extra.MaintenanceMarginPpm = 100_000, 50_000
	g.Params, g.Markets = s.params, append(g.Markets, extra)
	g.Markets[future-1].ExpiryTime = genesisTime.Add(s.futureLife).Unix()
	for i := range g.Markets {
		m := &g.Markets[i]
		m.MakerFeePpm, m.TakerFeePpm = s.makerFee, s.takerFee
		m.SetRiskTerms(s.terms[m.Id])
	}
}

func (s setting) String() string {
	lines := []string{fmt.Sprintf("fees of %d and %d ppm; %s", s.makerFee, s.takerFee, &s.params)}
	for _, id := range derivatives {
		lines = append(lines, fmt.Sprintf("market %d: a fund of %s; %s", id, s.funds[id], &s.terms[id]))
	}
	return strings.Join(lines, "\n")
}

// pick returns one of the choices. It needs at least one.
func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
