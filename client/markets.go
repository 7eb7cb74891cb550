package client

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cosmos/cosmos-sdk/types/query"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const maxSuggestions = 5

// Markets are a chain's markets as they stood when they were read, by id.
type Markets []exchange.MarketInfo

// Markets reads all markets.
func (c *Client) Markets(ctx context.Context) (Markets, error) {
	return AllPages(func(page *query.PageRequest) ([]exchange.MarketInfo, *query.PageResponse, error) {
		res, err := c.Exchange.Markets(ctx, &exchange.QueryMarketsRequest{Pagination: page})
		if err != nil {
			return nil, nil, err
		}
		return res.Markets, res.Pagination, nil
	})
}

// ByID returns the market with an id, or nil.
func (ms Markets) ByID(id uint32) *exchange.MarketInfo {
	if i := slices.IndexFunc(ms, func(m exchange.MarketInfo) bool { return m.Market.Id == id }); i >= 0 {
		return &ms[i]
	}
	return nil
}

// Find returns the market with a ticker, in any letter case, and the newest if the ticker was listed more than
// once. Its error is an exchange.ErrMarketNotFound that lists the nearest tickers.
func (ms Markets) Find(ticker string) (*exchange.MarketInfo, error) {
	wanted := fmt.Sprintf("%.40s", strings.ToUpper(strings.TrimSpace(ticker)))
	var near []string
	var newest *exchange.MarketInfo
	seen := map[string]bool{}
	for i := range ms {
		m := &ms[i].Market
		if m.Ticker == wanted && (newest == nil || m.Id > newest.Market.Id) {
			newest = &ms[i]
		}
		if !seen[m.Ticker] {
			near, seen[m.Ticker] = append(near, m.Ticker), true
		}
	}
	if newest != nil {
		return newest, nil
	}
	slices.SortStableFunc(near, func(a, b string) int { return cmp.Compare(editDistance(a, wanted), editDistance(b, wanted)) })
	text := fmt.Sprintf("there is no market %.40q; the nearest are %s", ticker, strings.Join(near[:min(len(near), maxSuggestions)], ", "))
	if len(near) == 0 {
		text = fmt.Sprintf("there is no market %.40q: this chain has none yet", ticker)
	}
	return nil, &textError{text, []error{exchange.ErrMarketNotFound}}
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
