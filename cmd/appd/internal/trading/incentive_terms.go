package trading

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

const (
	flagScopeQuote = "quote"
	flagExclude    = "exclude"
	flagMultiplier = "multiplier"

	multiplierDecimals = 6
)

func withScope(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().StringSlice(flagScopeQuote, nil, "The quote tokens whose markets take part, such as usdc; DENOM=DECIMALS for one with no metadata")
	cmd.Flags().StringSlice(flagExclude, nil, "The tickers of markets to leave out")
	return cmd
}

func withScoring(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().StringArray(flagMultiplier, nil, "A market's multipliers, such as market=BTC-USD,maker=2,taker=0.5 (repeatable; default 1)")
	return withScope(cmd)
}

// eachValue parses every value of a flag that may be given more than once.
func eachValue[T any](s *session, flag string, parse func(text string) (T, error)) (values []T, err error) {
	for _, text := range s.cmd.Flag(flag).Value.(interface{ GetSlice() []string }).GetSlice() {
		value, err := parse(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("--%s %.80q: %w", flag, text, err)
		}
		values = append(values, value)
	}
	return values, nil
}

// pairTerms reads text such as "maker=2,taker=1".
func pairTerms(text string, names ...string) *terms {
	t := &terms{values: map[string]string{}}
	for pair := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(pair, "=")
		name, value = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value)
		switch {
		case !slices.Contains(names, name) || value == "":
			t.fail(fmt.Errorf("%.40q is not NAME=VALUE with one of the names %s; a number takes no commas", pair, strings.Join(names, ", ")))
		case t.has(name):
			t.fail(fmt.Errorf("%s is given twice", name))
		}
		t.values[name] = value
	}
	return t
}

func decimalOf(decimals int) func(what, text string) (units.Amount, error) {
	return named(func(text string) (units.Amount, error) { return units.ParseDecimal(text, decimals) })
}

func (s *session) scope() (scope incentives.Scope, err error) {
	if scope.QuoteDenoms, err = eachValue(s, flagScopeQuote, s.scopeQuote); err != nil {
		return scope, err
	}
	if len(scope.QuoteDenoms) == 0 {
		return scope, errors.New("name the quote tokens whose markets take part, as in --quote usdc")
	}
	scope.ExcludedMarketIds, err = eachValue(s, flagExclude, s.idOfTicker)
	return scope, err
}

func (s *session) idOfTicker(ticker string) (uint32, error) {
	info, err := s.market(ticker)
	if err != nil {
		return 0, err
	}
	return info.Market.Id, nil
}

// denomNamed returns the base denom of a token such as "usdc", which must exist.
func (s *session) denomNamed(name string) (string, error) {
	if sdk.ValidateDenom(name) != nil {
		return "", errors.New("it is not the name of a token")
	}
	coin, err := s.coin("1" + name)
	return coin.Denom, err
}

func (s *session) scopeQuote(text string) (quote incentives.QuoteDenom, err error) {
	name, decimals, given := strings.Cut(text, "=")
	if quote.Denom, err = s.denomNamed(name); err != nil {
		return quote, err
	}
	if given {
		quote.Decimals, err = parseWhole[uint32]("the number of decimals", decimals)
		return quote, err
	}
	denoms, err := s.denoms()
	if !slices.ContainsFunc(denoms, func(d client.Denom) bool { return d.Base == quote.Denom }) {
		return quote, fmt.Errorf("the bank does not know its decimals: give them, as in %s=6", quote.Denom)
	}
	quote.Decimals = uint32(denoms.Of(quote.Denom).Decimals)
	return quote, err
}

func (s *session) scoring() (scoring incentives.Scoring, err error) {
	if scoring.Scope, err = s.scope(); err != nil {
		return scoring, err
	}
	scoring.Multipliers, err = eachValue(s, flagMultiplier, func(text string) (incentives.Multiplier, error) {
		t := pairTerms(text, "market", "maker", "taker")
		t.need("market", "maker", "taker")
		m := incentives.Multiplier{
			MarketId: read(t, "market", func(_, ticker string) (uint32, error) { return s.idOfTicker(ticker) }),
			MakerPpm: read(t, "maker", parseMultiplier), TakerPpm: read(t, "taker", parseMultiplier),
		}
		return m, t.err
	})
	return scoring, err
}

func parseMultiplier(what, text string) (units.Ppm, error) {
	amount, err := units.ParseDecimal(strings.TrimRight(text, "xX"), multiplierDecimals)
	if ppm, fits := amount.Uint64(); err == nil && fits && ppm <= incentives.MaxMultiplierPpm {
		return units.Ppm(ppm), nil
	}
	return 0, fmt.Errorf("%s is %.40q: give a number from 0 to %s, such as 1.5", what, text, formatMultiplier(incentives.MaxMultiplierPpm))
}

func formatMultiplier(ppm units.Ppm) string { return units.New(int64(ppm)).Decimal(multiplierDecimals) }

// rewards reads text such as "1000usdc+50clob".
func (s *session) rewards(text string) (coins sdk.Coins, err error) {
	for part := range strings.SplitSeq(text, "+") {
		coin, err := s.coin(part)
		if err != nil {
			return nil, err
		}
		coins = coins.Add(coin)
	}
	return coins, nil
}

func parsePoolStart(text string) (int64, error) {
	start, err := time.Parse(time.RFC3339, strings.ToUpper(strings.TrimSpace(text)))
	if err != nil || start.Nanosecond() != 0 {
		return 0, fmt.Errorf("%.40q is not a time such as 2030-01-31T00:00:00Z", text)
	}
	return start.Unix(), nil
}
