package model

// Msg is anything that a transaction or a proposal asks for.
type Msg interface{ apply(*World) }

// Tx is a transaction.
type Tx struct {
	Signer    string
	Msgs      []Msg
	ShortTerm bool
	// Timeout is the last height for a short-term transaction, and Digest is the same only for a replay.
	Timeout int64
	Digest  string
	// OutOfReach is the chain's word, for the whole transaction (-1) or for an action of its batch, that
	// a market order did not reach the book. See checkReach.
	OutOfReach map[int]bool
}

// Verdict says why a transaction, or each action of its batch, was refused. An empty text is a success.
type Verdict struct {
	Refused string
	Actions []string
}

// Log is what a block did, in order.
type Log struct {
	Fills         []Fill
	Removals      []Removal
	Liquidations  []Liquidation
	Deleveragings []Deleveraging
	Covers        []Cover
	Skips         []Skip
	Notes         []Note
	Proposals     []Decision
}

// Block runs the next block, at a time in Unix seconds. The rules leave open in which order a payout
// reaches traders, so rewarded is the chain's word on whose turn it was.
func (w *World) Block(now int64, txs []Tx, rewarded []string) []Verdict {
	w.reset(now)
	w.runIncentives(rewarded)
	w.expireOrders()
	w.runDeadlines()
	w.fundAndExpire()
	w.settleMarkets()
	w.noteHalts()
	verdicts := make([]Verdict, len(txs))
	for i, tx := range txs {
		if w.slot = int64(i + 1); !tx.ShortTerm {
			verdicts[i] = w.run(tx)
		}
	}
	w.runProposals()
	w.noteHalts()
	for i, tx := range txs {
		if w.slot = int64(i + 1); tx.ShortTerm {
			verdicts[i] = w.runShortTerm(tx)
		}
		w.finishCancels()
	}
	w.slot++
	w.end()
	return verdicts
}

func (w *World) reset(now int64) {
	w.Height, w.Now, w.slot, w.ticks = w.Height+1, now, 0, 0
	w.Log, w.requests, w.laterCancels, w.offers = Log{}, nil, nil, nil
	w.lane.quotas, w.lane.offers = nil, nil
	w.closeOutSteps = w.Params.Exchange.CloseOutSteps
	w.noteHalts()
	for _, o := range w.Orders {
		w.noteOffer(o)
	}
	w.updateMarks()
}

// end has a budget for close-outs of its own, and only its trades are the block's prices.
func (w *World) end() {
	w.closeOutSteps, w.newSuspects = w.Params.Exchange.CloseOutSteps, 0
	for _, m := range w.Markets {
		m.trades = nil
	}
	w.restPassive()
	w.payWaitingFunding()
	w.closeOut(func(*trouble) bool { return true })
	w.countDebts()
	w.match()
	w.trimReduceOnly()
	w.runLiquidations()
	w.trimReduceOnly()
	w.resume()
	w.sliceTwaps()
	w.trigger()
	w.updateMarkets()
	w.countDebts()
	w.listSuspects()
	w.samplePremiums()
	w.tidy()
	w.payClaims()
	w.countDebts()
	w.tidy()
	w.payRedemptions()
}

// tidy follows each message and each run of block steps.
func (w *World) tidy() {
	w.mintOwnShares()
	w.fillShortages()
	for _, p := range w.Positions {
		if p.keptDefault != 0 && w.isIdle(p.Sub, w.Market(p.Market)) {
			p.keptDefault = 0
		}
	}
}

// run carries a transaction out, all or nothing.
func (w *World) run(tx Tx) (v Verdict) {
	v.Refused = string(w.attempt(func() {
		for _, msg := range tx.Msgs {
			w.outOfReach = tx.OutOfReach[-1]
			if order, ok := msg.(orderMsg); ok {
				order.checkForm()
				w.authorize(tx.Signer, order.subaccount())
			}
			if batch, ok := msg.(Batch); ok && !batch.AllOrNothing {
				v.Actions = w.runEach(batch, tx.OutOfReach)
			} else {
				msg.apply(w)
			}
			w.tidy()
			w.noteHalts()
		}
	}))
	if v.Refused != "" {
		v.Actions = nil
	}
	return v
}
