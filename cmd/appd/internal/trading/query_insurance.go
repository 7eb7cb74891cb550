package trading

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

type holdingView struct {
	Ticker string `json:"ticker"`
	Denom  string `json:"denom" table:"-"`
	Token  string `json:"token"`
	Value  string `json:"value"`
	Shares string `json:"shares"`
}

func (s *session) viewHolding(h insurance.Holding, value sdk.Coin) holdingView {
	return holdingView{h.Ticker, h.Denom, s.token(h.Denom).Symbol, s.amountOf(value), h.Shares.String()}
}

func fundsCmd() *cobra.Command {
	return queryCmd("funds", "List the insurance funds", cobra.NoArgs, func(s *session, _ []string) error {
		type row struct {
			Ticker      string `json:"ticker"`
			Denom       string `json:"denom" table:"-"`
			Token       string `json:"token"`
			Balance     string `json:"balance"`
			TotalShares string `json:"total_shares"`
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Insurance.Funds(s.ctx, &insurance.QueryFundsRequest{Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, f := range res.Funds {
				rows = append(rows, row{f.Ticker, f.Denom, s.token(f.Denom).Symbol, s.amountOf(sdk.Coin{Denom: f.Denom, Amount: f.Balance}), f.TotalShares.String()})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "funds", rows)
	})
}

func (s *session) holdings(owner string) ([]insurance.ValuedHolding, error) {
	return client.AllPages(func(page *query.PageRequest) ([]insurance.ValuedHolding, *query.PageResponse, error) {
		res, err := s.Insurance.Shares(s.ctx, &insurance.QuerySharesRequest{Owner: owner, Pagination: page})
		if err != nil {
			return nil, nil, err
		}
		return res.Holdings, res.Pagination, nil
	})
}

func sharesCmd() *cobra.Command {
	return queryCmd("shares OWNER", "List an owner's shares, with their value now", cobra.ExactArgs(1), func(s *session, args []string) error {
		owner, err := s.address(args[0])
		if err != nil {
			return err
		}
		holdings, err := s.holdings(owner)
		if err != nil {
			return err
		}
		var rows []holdingView
		for _, h := range holdings {
			rows = append(rows, s.viewHolding(h.Holding, h.Value))
		}
		return printList(s, "shares", rows)
	})
}

func redemptionsCmd() *cobra.Command {
	return queryCmd("redemptions OWNER", "List an owner's unpaid redemptions", cobra.ExactArgs(1), func(s *session, args []string) error {
		owner, err := s.address(args[0])
		if err != nil {
			return err
		}
		type row struct {
			ID uint64 `json:"id,string"`
			holdingView
			DueTime string `json:"due_time"`
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Insurance.Redemptions(s.ctx, &insurance.QueryRedemptionsRequest{Owner: owner, Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, r := range res.Redemptions {
				rows = append(rows, row{r.Redemption.Id, s.viewHolding(r.Redemption.Holding, r.Value), human.Time(r.Redemption.DueTime)})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "redemptions", rows)
	})
}
