package client

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var coinForm = regexp.MustCompile(`^([^a-zA-Z]*)(.*)$`)

// Denom says how people write a token.
type Denom struct {
	// Base is its name on the wire, such as "uusdc".
	Base string
	// Symbol is the name of a whole token, such as "USDC".
	Symbol string
	// Decimals is the power of ten of base units in a whole token.
	Decimals int
}

// Format returns base units as whole tokens, with no name.
func (d Denom) Format(amount units.Amount) string { return amount.Decimal(d.Decimals) }

// Denoms are the tokens that have bank metadata.
type Denoms []Denom

// Denoms reads the bank's metadata.
func (c *Client) Denoms(ctx context.Context) (Denoms, error) {
	return AllPages(func(page *query.PageRequest) (denoms []Denom, _ *query.PageResponse, _ error) {
		res, err := bank.NewQueryClient(c.conn).DenomsMetadata(ctx, &bank.QueryDenomsMetadataRequest{Pagination: page})
		if err != nil {
			return nil, nil, err
		}
		for _, m := range res.Metadatas {
			if decimals, ok := exchange.DisplayDecimals(m); ok {
				denoms = append(denoms, Denom{m.Base, cmp.Or(m.Symbol, m.Display), int(decimals)})
			}
		}
		return denoms, res.Pagination, nil
	})
}

// Of returns a denom by its base name. One with no metadata is counted in its base units.
func (ds Denoms) Of(base string) Denom {
	for _, d := range ds {
		if d.Base == base {
			return d
		}
	}
	return Denom{Base: base, Symbol: base}
}

// Format returns base units as people write them, such as "100 USDC".
func (ds Denoms) Format(amount units.Amount, base string) string {
	d := ds.Of(base)
	return d.Format(amount) + " " + d.Symbol
}

// ParseCoin reads an amount above 0 in whole tokens ("100usdc", "100 USDC") or in base units
// ("100000000uusdc"). A name with no metadata is taken for a base denom.
func (ds Denoms) ParseCoin(text string) (sdk.Coin, error) {
	parts := coinForm.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || parts[1] == "" || sdk.ValidateDenom(parts[2]) != nil {
		return sdk.Coin{}, fmt.Errorf("%.60q is not an amount and a token, such as 100usdc", text)
	}
	var matches Denoms
	for _, d := range ds {
		if strings.EqualFold(d.Base, parts[2]) {
			matches = append(matches, Denom{Base: d.Base})
		} else if strings.EqualFold(d.Symbol, parts[2]) {
			matches = append(matches, d)
		}
	}
	unit := Denom{Base: parts[2]}
	if len(matches) > 1 {
		return sdk.Coin{}, fmt.Errorf("%s could be %s or %s: give the amount in base units", parts[2], matches[0].Base, matches[1].Base)
	} else if len(matches) == 1 {
		unit = matches[0]
	}
	amount, err := units.ParseDecimal(parts[1], unit.Decimals)
	if err != nil {
		return sdk.Coin{}, fmt.Errorf("the amount of %s: %w", parts[2], err)
	}
	if !amount.IsPositive() {
		return sdk.Coin{}, fmt.Errorf("the amount %s must be above 0", text)
	}
	return sdk.Coin{Denom: unit.Base, Amount: amount.Int()}, nil
}
