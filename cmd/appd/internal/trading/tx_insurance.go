package trading

import (
	"fmt"
	"slices"
	"strings"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

type sharesReport struct {
	plainReport
	Shares  string `json:"shares,omitempty"`
	DueTime string `json:"due_time,omitempty"`
}

func createFundCmd() *cobra.Command {
	return amountCmd("create-fund TICKER AMOUNT", "Create a market's insurance fund with a first deposit from the bank", 2,
		func(s *session, args []string, coin sdk.Coin) error {
			msg := &insurance.MsgCreateFund{Sender: s.signer, Ticker: strings.ToUpper(args[0]), Amount: coin}
			r := &sharesReport{plainReport: asking("Create the insurance fund of %s with %s", msg.Ticker, s.formatCoin(coin))}
			return s.send(r, func(res *client.Result) error {
				var reply insurance.MsgCreateFundResponse
				if err := res.Reply(0, &reply); err != nil {
					return err
				}
				r.Shares = reply.Shares.String()
				return r.done(res)
			}, msg)
		})
}

func underwriteCmd() *cobra.Command {
	return amountCmd("underwrite TICKER AMOUNT", "Buy shares in an insurance fund with money from the bank", 2,
		func(s *session, args []string, coin sdk.Coin) error {
			msg := &insurance.MsgUnderwrite{Sender: s.signer, Ticker: strings.ToUpper(args[0]), Amount: coin}
			// A fund may be older than its market. With neither, the ticker is mistyped.
			if _, unknown := s.market(msg.Ticker); unknown != nil {
				if _, err := s.Insurance.Fund(s.ctx, &insurance.QueryFundRequest{Ticker: msg.Ticker, Denom: coin.Denom}); err != nil {
					return unknown
				}
			}
			r := &sharesReport{plainReport: asking("Underwrite %s with %s", msg.Ticker, s.formatCoin(coin))}
			return s.send(r, func(res *client.Result) error {
				var reply insurance.MsgUnderwriteResponse
				if err := res.Reply(0, &reply); err != nil {
					return err
				}
				r.Shares = reply.Shares.String()
				r.Message += fmt.Sprintf(": paid %s for %s shares", s.formatCoin(reply.Paid), r.Shares)
				return nil
			}, msg)
		})
}

func redeemCmd() *cobra.Command {
	return txCmd("redeem TICKER AMOUNT|all", "Redeem shares that are now worth an amount; they pay their value after a wait", cobra.ExactArgs(2),
		func(s *session, args []string) error {
			msg, err := s.redemption(strings.ToUpper(args[0]), args[1])
			if err != nil {
				return err
			}
			r := &sharesReport{plainReport: asking("Redeem %s shares in the fund of %s", msg.Shares, msg.Ticker), Shares: msg.Shares.String()}
			return s.send(r, func(res *client.Result) error {
				var reply insurance.MsgRequestRedemptionResponse
				err := res.Reply(0, &reply)
				r.DueTime = human.Time(reply.DueTime)
				r.Message += fmt.Sprintf(": redemption %d pays their value at %s", reply.RedemptionId, r.DueTime)
				return err
			}, msg)
		})
}

func (s *session) redemption(ticker, amount string) (*insurance.MsgRequestRedemption, error) {
	holdings, err := s.holdings(s.signer)
	if err != nil {
		return nil, err
	}
	var want sdk.Coin
	if !strings.EqualFold(amount, "all") {
		if want, err = s.coin(amount); err != nil {
			return nil, err
		}
	}
	holdings = slices.DeleteFunc(holdings, func(h insurance.ValuedHolding) bool {
		return h.Holding.Ticker != ticker || want.Denom != "" && h.Holding.Denom != want.Denom
	})
	if len(holdings) == 0 {
		return nil, fmt.Errorf(`you have no such shares in a fund of %.40q: "appd query insurance shares KEY" lists yours`, ticker)
	}
	if len(holdings) > 1 {
		return nil, fmt.Errorf("you have shares in %d funds of %s: give an amount, whose token picks one", len(holdings), ticker)
	}
	h := holdings[0]
	msg := &insurance.MsgRequestRedemption{Sender: s.signer, Ticker: ticker, Denom: h.Holding.Denom, Shares: h.Holding.Shares}
	if want.Denom == "" {
		return msg, nil
	}
	if want.Amount.GT(h.Value.Amount) {
		return nil, fmt.Errorf("your shares in the fund of %s are worth %s, which is less than %s", ticker, s.formatCoin(h.Value), s.formatCoin(want))
	}
	shares := h.Holding.Shares.BigInt()
	msg.Shares = math.NewIntFromBigInt(shares.Quo(shares.Mul(shares, want.Amount.BigInt()), h.Value.Amount.BigInt()))
	return msg, nil
}
