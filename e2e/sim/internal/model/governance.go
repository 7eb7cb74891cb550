package model

// Proposal is a proposal that gets the votes to pass. Its messages run, all or nothing, when voting ends.
type Proposal struct {
	ID   uint64
	Msgs []Msg
	end  int64
}

// Decision is what became of a proposal's messages. An empty Refused is a success.
type Decision struct {
	Proposal
	Refused string
}

func (p Proposal) apply(w *World) {
	for _, msg := range p.Msgs {
		switch msg := msg.(type) {
		case Launch:
			msg.Risk.checkForm()
			msg.checkTicker(w)
		case Update:
			msg.Risk.checkForm()
		}
	}
	p.end, w.Submitted = w.Now+w.VotingPeriod, w.Submitted+1
	w.Proposals = append(w.Proposals, p)
}

func (w *World) runProposals() {
	for len(w.Proposals) > 0 && w.Proposals[0].end <= w.Now {
		p := w.Proposals[0]
		w.Proposals = w.Proposals[1:]
		why := w.attempt(func() {
			for _, msg := range p.Msgs {
				msg.apply(w)
			}
		})
		w.Log.Proposals = append(w.Log.Proposals, Decision{p, string(why)})
	}
}

// PriceAge and RedemptionDelay set the oracle's and the insurance module's parameter, in seconds.
type (
	PriceAge        int64
	RedemptionDelay int64
)

func (p OrderParams) apply(w *World)     { w.Params.Orders = p }
func (p IncentiveParams) apply(w *World) { w.Params.Incentives = p }
func (d RedemptionDelay) apply(w *World) { w.Params.RedemptionDelay = int64(d) }

func (p ExchangeParams) apply(w *World) {
	for _, position := range w.Positions {
		if position.keptDefault == 0 && !w.isIdle(position.Sub, w.Market(position.Market)) {
			position.keptDefault = w.Params.Exchange.Leverage
		}
	}
	w.Params.Exchange = p
}

// Enable lets the spot markets or the derivatives take orders.
type Enable struct{ Spot bool }

func (e Enable) apply(w *World) {
	p := &w.Params.Exchange
	p.Spot, p.Derivatives = p.Spot || e.Spot, p.Derivatives || !e.Spot
}

// Usurp is a message of governance's that a trader signs.
type Usurp struct{ Msg Msg }

func (Usurp) apply(*World) { need(false, "only governance may do this") }

func (a PriceAge) apply(w *World) {
	w.Params.PriceAge = int64(a)
	w.updateMarks()
}
