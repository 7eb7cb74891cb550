package trading

import (
	"fmt"
	"slices"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const flagToSubaccount = "to-subaccount"

// coin reads an amount of a token that exists.
func (s *session) coin(text string) (sdk.Coin, error) {
	denoms, err := s.denoms()
	if err != nil {
		return sdk.Coin{}, err
	}
	coin, err := denoms.ParseCoin(text)
	if err != nil || slices.ContainsFunc(denoms, func(d client.Denom) bool { return d.Base == coin.Denom }) {
		return coin, err
	}
	supply, err := bank.NewQueryClient(s.sdk).SupplyOf(s.ctx, &bank.QuerySupplyOfRequest{Denom: coin.Denom})
	if err != nil || supply.Amount.IsPositive() {
		return coin, err
	}
	var known []string
	for _, d := range denoms[:min(len(denoms), 20)] {
		known = append(known, strings.ToLower(d.Symbol))
	}
	return coin, fmt.Errorf("there is no token %q on this chain; it has %s", coin.Denom, strings.Join(known, ", "))
}

// amountOf returns a coin in whole tokens, with no name.
func (s *session) amountOf(coin sdk.Coin) string {
	amount, ok := units.FromInt(coin.Amount)
	if !ok {
		return coin.String()
	}
	return s.token(coin.Denom).Format(amount)
}

func (s *session) formatCoin(coin sdk.Coin) string {
	return s.amountOf(coin) + " " + s.token(coin.Denom).Symbol
}

// formatQuote returns quote units of a market with the token's name.
func (s *session) formatQuote(m *exchange.Market, amount units.Amount) string {
	return s.formatCoin(sdk.Coin{Denom: m.QuoteDenom, Amount: amount.Int()})
}

// amountCmd is for a command whose last argument is an amount.
func amountCmd(use, short string, args int, run func(s *session, args []string, coin sdk.Coin) error) *cobra.Command {
	return txCmd(use, short, cobra.ExactArgs(args), func(s *session, args []string) error {
		coin, err := s.coin(args[len(args)-1])
		if err != nil {
			return err
		}
		return run(s, args, coin)
	})
}

func depositCmd() *cobra.Command {
	return withSubaccount(amountCmd("deposit AMOUNT", "Move money, such as 100usdc, from the bank into a subaccount", 1,
		func(s *session, _ []string, coin sdk.Coin) error {
			return s.sendPlain(&exchange.MsgDeposit{Sender: s.signer, SubaccountNumber: s.own.Number, Amount: coin},
				"Deposit %s into subaccount %d", s.formatCoin(coin), s.own.Number)
		}))
}

func withdrawCmd() *cobra.Command {
	return withSubaccount(amountCmd("withdraw AMOUNT", "Move free collateral, such as 100usdc, from a subaccount to the bank", 1,
		func(s *session, _ []string, coin sdk.Coin) error {
			return s.sendPlain(&exchange.MsgWithdraw{Sender: s.signer, SubaccountNumber: s.own.Number, Amount: coin},
				"Withdraw %s from subaccount %d", s.formatCoin(coin), s.own.Number)
		}))
}

func transferCmd() *cobra.Command {
	return amountCmd("transfer FROM_NUMBER TO_NUMBER AMOUNT", "Move free collateral between two of your subaccounts", 3,
		func(s *session, args []string, coin sdk.Coin) error {
			t := &terms{values: map[string]string{"FROM_NUMBER": args[0], "TO_NUMBER": args[1]}}
			t.need("FROM_NUMBER", "TO_NUMBER")
			from, to := read(t, "FROM_NUMBER", parseWhole[uint32]), read(t, "TO_NUMBER", parseWhole[uint32])
			if t.err != nil {
				return t.err
			}
			return s.sendPlain(&exchange.MsgSubaccountTransfer{Sender: s.signer, SubaccountNumber: from, DestinationSubaccountNumber: to, Amount: coin},
				"Transfer %s from subaccount %d to subaccount %d", s.formatCoin(coin), from, to)
		})
}

func sendCmd() *cobra.Command {
	cmd := withSubaccount(amountCmd("send OWNER AMOUNT", "Move free collateral to a subaccount of another owner", 2,
		func(s *session, args []string, coin sdk.Coin) error {
			to, err := s.otherSubaccount(args[0], flagToSubaccount)
			if err != nil {
				return err
			}
			return s.sendPlain(&exchange.MsgExternalTransfer{Sender: s.signer, SubaccountNumber: s.own.Number, Destination: to, Amount: coin},
				"Send %s from subaccount %d to %s", s.formatCoin(coin), s.own.Number, to.Name())
		}))
	cmd.Flags().String(flagToSubaccount, "0", "The number of the subaccount that receives")
	return cmd
}
