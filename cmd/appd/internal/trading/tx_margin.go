package trading

import (
	"fmt"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func setLeverageCmd() *cobra.Command {
	cmd := withSubaccount(txCmd("set-leverage MARKET LEVERAGE|default", "Set leverage and margin mode in a market", cobra.ExactArgs(2), setLeverage))
	cmd.Flags().Bool("isolated", false, "Back the position with its own margin alone")
	cmd.Flags().Bool("cross", false, "Back the position with the whole subaccount")
	cmd.MarkFlagsMutuallyExclusive("isolated", "cross")
	return cmd
}

func setLeverage(s *session, args []string) error {
	info, err := s.market(args[0])
	if err != nil {
		return err
	}
	m := &info.Market
	msg := &exchange.MsgSetLeverage{Sender: s.signer, SubaccountNumber: s.own.Number, MarketId: m.Id}
	leverage := "the default"
	if !strings.EqualFold(args[1], "default") {
		if msg.Leverage, err = parseLeverage(m, args[1]); err != nil {
			return err
		}
		leverage = fmt.Sprintf("%dx", msg.Leverage)
	}
	r := &struct {
		plainReport
		Freed string `json:"freed,omitempty"`
	}{plainReport: asking("Set leverage in %s to %s", m.Ticker, leverage)}
	if s.on("isolated") {
		msg.MarginMode, r.Message = exchange.MARGIN_MODE_ISOLATED, r.Message+", isolated"
	} else if s.on("cross") {
		msg.MarginMode, r.Message = exchange.MARGIN_MODE_CROSS, r.Message+", cross"
	}
	return s.send(r, func(res *client.Result) error {
		var reply exchange.MsgSetLeverageResponse
		if err := res.Reply(0, &reply); err != nil {
			return err
		}
		switch r.Freed = m.FormatQuote(reply.Freed); {
		case reply.Freed.IsPositive():
			r.Message += ": " + s.formatQuote(m, reply.Freed) + " was freed"
		case reply.Freed.IsNegative():
			r.Message += ": " + s.formatQuote(m, reply.Freed.Neg()) + " more was set aside"
		default:
			r.Message += ": done, and no margin moved"
		}
		return nil
	}, msg)
}

// marginCmd is for a market and an amount of its quote token, whose name may be left out.
func marginCmd(name, short string, run func(s *session, m *exchange.Market, coin sdk.Coin) error) *cobra.Command {
	return withSubaccount(txCmd(name+" MARKET AMOUNT", short, cobra.ExactArgs(2), func(s *session, args []string) error {
		info, err := s.market(args[0])
		if err != nil {
			return err
		}
		m, text := &info.Market, args[1]
		if strings.ToLower(text) == strings.ToUpper(text) { // it has no letter
			amount, err := units.ParseDecimal(text, int(m.QuoteDecimals))
			if err != nil {
				return fmt.Errorf("the amount %w", err)
			}
			text = amount.String() + m.QuoteDenom
		}
		coin, err := s.coin(text)
		if err != nil {
			return err
		}
		return run(s, m, coin)
	}))
}

func increaseMarginCmd() *cobra.Command {
	cmd := marginCmd("increase-margin", "Move free collateral into a position's margin", func(s *session, m *exchange.Market, coin sdk.Coin) (err error) {
		msg := &exchange.MsgIncreasePositionMargin{Sender: s.signer, SubaccountNumber: s.own.Number, Destination: s.own, MarketId: m.Id, Amount: coin}
		if from := s.flag("from-subaccount"); from != "" {
			if msg.SubaccountNumber, err = parseWhole[uint32]("--from-subaccount", from); err != nil {
				return err
			}
		}
		return s.sendPlain(msg, "Add %s to the margin in %s", s.formatCoin(coin), m.Ticker)
	})
	cmd.Flags().String("from-subaccount", "", "The number of your subaccount that pays (default: the position's)")
	return cmd
}

func decreaseMarginCmd() *cobra.Command {
	return marginCmd("decrease-margin", "Move margin out of a position", func(s *session, m *exchange.Market, coin sdk.Coin) error {
		return s.sendPlain(&exchange.MsgDecreasePositionMargin{Sender: s.signer, SubaccountNumber: s.own.Number, MarketId: m.Id, Amount: coin},
			"Take %s from the margin in %s", s.formatCoin(coin), m.Ticker)
	})
}
