package trading

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	errorsmod "cosmossdk.io/errors"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// lookBackBlocks is how far a refused request looks for the liquidation that came before it.
const lookBackBlocks = 50

var skipRemedies = map[exchange.SkipReason]string{
	exchange.SKIP_REASON_NO_LIQUIDITY: "; --price and --size offer your own, no further from the mark than the position can be closed",
	exchange.SKIP_REASON_BLOCK_FULL:   "; send it again",
}

type liquidationReport struct {
	plainReport
	Size             string `json:"size,omitempty"`
	Price            string `json:"price,omitempty"`
	Fee              string `json:"fee,omitempty"`
	Payout           string `json:"payout,omitempty"`
	LiquidatorReward string `json:"liquidator_reward,omitempty"`
	FundReward       string `json:"fund_reward,omitempty"`
	TraderPaid       string `json:"trader_paid,omitempty"`
	FundPaid         string `json:"fund_paid,omitempty"`
	Deficit          string `json:"deficit,omitempty"`

	session *session
	market  *exchange.Market
	request *exchange.MsgLiquidatePosition
}

// liquidationOutcome is what a block did about the requested trader.
type liquidationOutcome struct {
	// own and others describe what was closed at the signer's request, and otherwise.
	own, others []string
	skipped     string
	// total sums what was closed at the signer's request in the market that it named. A close-out may take two steps.
	total exchange.EventLiquidation
}

// tell completes the report of a request that ran.
func (r *liquidationReport) tell(height int64) error {
	o, err := r.readBlock(height)
	switch {
	case err != nil:
		return err
	case len(o.own) > 0:
		r.Outcome, r.Message = "liquidated", r.Message+": "+strings.Join(o.own, "; ")
		r.setFigures(&o.total)
	case len(o.others) > 0:
		r.refuse("nothing closed at your request: " + strings.Join(o.others, "; "))
	case o.skipped != "":
		r.refuse("nothing closed: " + o.skipped)
	default:
		return errors.New("the block has no event for this liquidation")
	}
	return nil
}

// explain names the recent liquidation that left nothing to do, if that is why the chain refused.
func (r *liquidationReport) explain(refusal error) string {
	if !errorsmod.IsOf(refusal, exchange.ErrPositionNotFound, exchange.ErrNotLiquidatable) {
		return ""
	}
	head, err := r.session.head()
	if err != nil {
		return ""
	}
	for height := head.Height; height > max(head.Height-lookBackBlocks, 0); height-- {
		block, err := r.session.BlockEvents(r.session.ctx, height, r.request.Subaccount.Owner)
		if err != nil {
			break // the refusal stands without it
		}
		var total exchange.EventLiquidation
		for _, event := range block.Events {
			if e := event.GetLiquidation(); e != nil && e.Subaccount == r.request.Subaccount && e.MarketId == r.market.Id {
				addLiquidation(&total, e)
			}
		}
		if total.Quantums != 0 {
			return fmt.Sprintf("; in block %d %s", height, r.session.describeEarlier(r.market, &total))
		}
	}
	return ""
}

// readBlock looks at every market, since the chain picks which of a cross subaccount's positions it closes.
func (r *liquidationReport) readBlock(height int64) (o liquidationOutcome, err error) {
	s, trader := r.session, r.request.Subaccount
	block, err := s.BlockEvents(s.ctx, height, trader.Owner)
	if err != nil {
		return o, err
	}
	for _, event := range block.Events {
		if e := event.GetLiquidationSkipped(); e != nil && e.Subaccount == trader && e.MarketId == r.market.Id && e.Liquidator == s.signer {
			o.skipped = human.WhySkipped(e.Reason) + skipRemedies[e.Reason]
		}
		e := event.GetLiquidation()
		if e == nil || e.Subaccount != trader {
			continue
		}
		info, err := s.marketByID(e.MarketId)
		if err != nil {
			return o, err
		}
		if e.Liquidator != s.signer {
			o.others = append(o.others, s.describeEarlier(&info.Market, e))
			continue
		}
		text := s.describeLiquidation(&info.Market, e, "you get")
		if e.CloseOut {
			text = "a close-out " + text
		}
		o.own = append(o.own, text)
		if e.MarketId == r.market.Id {
			addLiquidation(&o.total, e)
		}
	}
	return o, nil
}

func addLiquidation(total, e *exchange.EventLiquidation) {
	total.Liquidator, total.CloseOut, total.DeleveragedQuantums = e.Liquidator, total.CloseOut || e.CloseOut, total.DeleveragedQuantums+e.DeleveragedQuantums
	total.Quantums, total.Value, total.Payout = total.Quantums+e.Quantums, total.Value.Add(e.Value), total.Payout.Add(e.Payout)
	total.LiquidatorReward, total.FundReward = total.LiquidatorReward.Add(e.LiquidatorReward), total.FundReward.Add(e.FundReward)
	total.TraderPaid, total.FundPaid, total.Deficit = total.TraderPaid.Add(e.TraderPaid), total.FundPaid.Add(e.FundPaid), total.Deficit.Add(e.Deficit)
}

func (r *liquidationReport) setFigures(e *exchange.EventLiquidation) {
	if e.Quantums == 0 {
		return
	}
	m := r.market
	r.Size, r.Payout, r.Fee = m.FormatSize(e.Quantums), m.FormatQuote(e.Payout), m.FormatQuote(liquidationFee(e))
	r.LiquidatorReward, r.FundReward = m.FormatQuote(e.LiquidatorReward), m.FormatQuote(e.FundReward)
	r.TraderPaid, r.FundPaid, r.Deficit = m.FormatQuote(e.TraderPaid), m.FormatQuote(e.FundPaid), m.FormatQuote(e.Deficit)
	if !e.Value.IsZero() {
		r.Price = m.FormatAverage(e.Value, e.Quantums)
	}
}

// describeEarlier is for a liquidation that was not this request's.
func (s *session) describeEarlier(m *exchange.Market, e *exchange.EventLiquidation) string {
	who := cmp.Or(e.Liquidator, "the chain")
	if e.CloseOut {
		who = "a close-out"
	}
	return who + " got there first, and " + s.describeLiquidation(m, e, "the liquidator gets")
}

func (s *session) describeLiquidation(m *exchange.Market, e *exchange.EventLiquidation, rewardWords string) string {
	text := fmt.Sprintf("closed %s %s", m.FormatSize(e.Quantums), m.Ticker)
	if !e.Value.IsZero() {
		text += " at " + m.FormatAverage(e.Value, e.Quantums)
	}
	if e.DeleveragedQuantums != 0 {
		text += ", " + m.FormatSize(e.DeleveragedQuantums) + " of it by deleveraging"
	}
	for _, part := range []struct {
		words  string
		amount units.Amount
	}{
		{rewardWords, e.LiquidatorReward},
		{"the insurance fund gets", e.FundReward},
		{"the trader pays", e.TraderPaid},
		{"the insurance fund pays", e.FundPaid},
		{"the market is short of", e.Deficit},
	} {
		if !part.amount.IsZero() {
			text += ", " + part.words + " " + s.formatQuote(m, part.amount)
		}
	}
	return text
}
