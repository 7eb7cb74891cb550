package trading

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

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
	r := &liquidationReport{plainReport: asking("Liquidate %s in %s", msg.Subaccount.Name(), m.Ticker), session: s, market: m, request: msg}
	return s.send(r, func(res *client.Result) error { return r.tell(res.Height) }, msg)
}
