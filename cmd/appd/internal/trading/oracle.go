package trading

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"cosmossdk.io/math"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func setPriceCmd() *cobra.Command {
	pairs := func(_ *cobra.Command, args []string) error {
		if len(args) == 0 || len(args)%2 != 0 {
			return errors.New("give a market or a symbol, and its price")
		}
		return nil
	}
	return txCmd("set-price MARKET|SYMBOL PRICE [MARKET|SYMBOL PRICE]...", "Report a market's price, or a symbol's in USD, as a feeder", pairs,
		func(s *session, args []string) error {
			msg := &oracle.MsgSetPrices{Sender: s.signer}
			var told []string
			for pair := range slices.Chunk(args, 2) {
				price, err := s.symbolPrice(pair[0], pair[1])
				if err != nil {
					return err
				}
				msg.Prices, told = append(msg.Prices, price), append(told, price.Symbol+" at "+oracle.FormatPrice(price.Price)+" USD")
			}
			return s.sendPlain(msg, "Report %s", strings.Join(told, ", "))
		})
}

func (s *session) symbolPrice(name, text string) (p oracle.SymbolPrice, err error) {
	amount, err := units.ParseDecimal(text, math.LegacyPrecision)
	if err != nil {
		return p, fmt.Errorf("price %w", err)
	}
	if !amount.IsPositive() {
		return p, fmt.Errorf("price %s must be above 0", text)
	}
	p = oracle.SymbolPrice{Symbol: strings.ToUpper(name), Price: math.LegacyNewDecFromBigIntWithPrec(amount.BigInt(), math.LegacyPrecision)}
	info, err := s.market(name)
	if errors.Is(err, exchange.ErrMarketNotFound) && oracle.ValidateSymbol(p.Symbol) == nil {
		// BTCUSD is a slip for a ticker, and would price a symbol that no market reads.
		markets, _ := s.markets()
		if !slices.ContainsFunc(markets, func(m exchange.MarketInfo) bool { return strings.ReplaceAll(m.Market.Ticker, "-", "") == p.Symbol }) {
			return p, nil
		}
	}
	if err != nil {
		return p, err
	}
	o := info.Market.Oracle
	if o == nil || o.Type != oracle.ORACLE_TYPE_FEEDER {
		return p, fmt.Errorf("%s does not take its price from feeders", info.Market.Ticker)
	}
	quote := math.LegacyOneDec()
	if o.Quote != oracle.SymbolUSD {
		res, err := s.Oracle.Price(s.ctx, &oracle.QueryPriceRequest{Symbol: o.Quote})
		if err != nil {
			return p, fmt.Errorf("%s is priced in %s, so set the price of %[2]s first: %w", info.Market.Ticker, o.Quote, err)
		}
		quote = res.Price.Price
	}
	// The market's price is base ÷ quote × 10^scale, so the base is price × quote ÷ 10^scale.
	base := new(big.Int).Mul(amount.BigInt(), quote.BigInt())
	base.Quo(base, units.Pow10(math.LegacyPrecision+int(o.Scale)).BigInt())
	return oracle.SymbolPrice{Symbol: o.Base, Price: math.LegacyNewDecFromBigIntWithPrec(base, math.LegacyPrecision)}, nil
}

func pricesCmd() *cobra.Command {
	cmd := queryCmd("prices", "List the feeders' or the validators' prices, in USD", cobra.NoArgs, func(s *session, _ []string) error {
		type row struct {
			Symbol string `json:"symbol"`
			Price  string `json:"price"`
			Time   string `json:"time"`
			Stale  bool   `json:"stale"`
		}
		kind, err := parseChoice(flagOracleType, s.flag(flagOracleType), oracleTypes)
		if err != nil {
			return err
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Oracle.Prices(s.ctx, &oracle.QueryPricesRequest{OracleType: kind, Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, p := range res.Prices {
				rows = append(rows, row{p.Symbol, oracle.FormatPrice(p.Price), human.Time(p.Time), p.Stale})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "prices", rows)
	})
	cmd.Flags().String(flagOracleType, "feeder", "Whose prices to list: feeder or validator")
	return cmd
}
