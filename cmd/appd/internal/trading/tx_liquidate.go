package trading

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var skipReasons = map[exchange.SkipReason]string{
	exchange.SKIP_REASON_HEALTHY:       "the position was healthy, or gone, when its turn came",
	exchange.SKIP_REASON_MARKET_HALTED: "the market was paused or had no fresh price",
	exchange.SKIP_REASON_NO_LIQUIDITY:  "the book has no order near enough to the mark; --price and --size offer your own",
	exchange.SKIP_REASON_BLOCK_FULL:    "the block's liquidations went to traders who were worse off; send it again",
}

type liquidationReport struct {
	plainReport
	Size             string `json:"size,omitempty"`
	Payout           string `json:"payout,omitempty"`
	LiquidatorReward string `json:"liquidator_reward,omitempty"`
	FundReward       string `json:"fund_reward,omitempty"`
	TraderPaid       string `json:"trader_paid,omitempty"`
	FundPaid         string `json:"fund_paid,omitempty"`
	Deficit          string `json:"deficit,omitempty"`
}

func liquidateCmd() *cobra.Command {
	cmd := txCmd("liquidate MARKET OWNER [NUMBER]", "Liquidate a position that is below its maintenance margin", cobra.RangeArgs(2, 3), liquidate)
	cmd.Flags().String(flagSubaccount, "0", "The number of the subaccount to liquidate, like NUMBER")
	cmd.Flags().String("price", "", "The price of your own order to take the position over")
	cmd.Flags().String("size", "", "The size of that order")
	cmd.Flags().String("order-subaccount", "", "The number of your subaccount for that order (default 0)")
	return cmd
}

// numberedSubaccount reads OWNER [NUMBER], where --subaccount may stand for the number.
func (s *session) numberedSubaccount(args []string) (exchange.SubaccountId, error) {
	id, err := s.subaccount(args[0])
	if err == nil && len(args) > 1 {
		id.Number, err = parseWhole[uint32]("the subaccount's number", args[1])
	}
	return id, err
}

func liquidate(s *session, args []string) error {
	info, err := s.market(args[0])
	if err != nil {
		return err
	}
	m := &info.Market
	msg := &exchange.MsgLiquidatePosition{Sender: s.signer, MarketId: m.Id}
	if msg.Subaccount, err = s.numberedSubaccount(args[1:]); err != nil {
		return err
	}
	if t := s.flagTerms("price", "size", "order-subaccount"); len(t.values) > 0 {
		t.need("price", "size")
		msg.Order = &exchange.LiquidatorOrder{
			SubaccountNumber: read(t, "order-subaccount", parseWhole[uint32]), ClientId: freshClientID(),
			Subticks: read(t, "price", named(m.ParsePrice)),
			Quantums: read(t, "size", named(func(text string) (units.Quantums, error) { return m.ParseSize(text, 0) })),
		}
		if t.err != nil {
			return fmt.Errorf("your own order: %w", t.err)
		}
	}
	r := &liquidationReport{plainReport: asking("Liquidate %s in %s", msg.Subaccount.Name(), m.Ticker)}
	return s.send(r, func(res *client.Result) error { return s.tellLiquidation(r, m, msg, res.Height) }, msg)
}

func (s *session) tellLiquidation(r *liquidationReport, m *exchange.Market, msg *exchange.MsgLiquidatePosition, height int64) error {
	block, err := s.BlockEvents(s.ctx, height, msg.Subaccount.Owner)
	if err != nil {
		return err
	}
	// One request may close a cross subaccount's positions in other markets too, or in those alone.
	var closed, skipped string
	for _, event := range block.Events {
		if e := event.GetLiquidationSkipped(); e != nil && e.Subaccount == msg.Subaccount && e.MarketId == m.Id && e.Liquidator == s.signer {
			skipped = cmp.Or(skipReasons[e.Reason], e.Reason.String())
		}
		e := event.GetLiquidation()
		if e == nil || e.Subaccount != msg.Subaccount {
			continue
		}
		if e.Liquidator != s.signer {
			skipped = "it was liquidated in that block by " + cmp.Or(e.Liquidator, "the chain")
			continue
		}
		info, err := s.marketByID(e.MarketId)
		if err != nil {
			return err
		}
		closed += "; " + s.describeLiquidation(&info.Market, e)
		if e.MarketId == m.Id {
			r.Size, r.Payout, r.LiquidatorReward, r.FundReward = m.FormatSize(e.Quantums), m.FormatQuote(e.Payout), m.FormatQuote(e.LiquidatorReward), m.FormatQuote(e.FundReward)
			r.TraderPaid, r.FundPaid, r.Deficit = m.FormatQuote(e.TraderPaid), m.FormatQuote(e.FundPaid), m.FormatQuote(e.Deficit)
		}
	}
	switch {
	case closed != "":
		r.Outcome, r.Message = "liquidated", r.Message+":"+closed[1:]
	case skipped != "":
		r.refuse("nothing closed: " + skipped)
	default:
		return errors.New("the block has no event for this liquidation")
	}
	return nil
}

func (s *session) describeLiquidation(m *exchange.Market, e *exchange.EventLiquidation) string {
	text := fmt.Sprintf("closed %s %s", m.FormatSize(e.Quantums), m.Ticker)
	for _, part := range []struct {
		words  string
		amount units.Amount
	}{
		{"you get", e.LiquidatorReward},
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
