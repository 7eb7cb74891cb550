package trading

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	flagBase        = "base"
	flagQuote       = "quote"
	flagOracle      = "oracle"
	flagOracleType  = "oracle-type"
	flagOracleScale = "oracle-scale"
	flagExpiry      = "expiry"

	// dollarToken is the margin of a derivative whose ticker ends in no token's name, as SOL-USD does.
	dollarToken = "USDC"
	maxLifetime = 3650 * day
)

var oracleTypes = map[string]oracle.OracleType{"feeder": oracle.ORACLE_TYPE_FEEDER, "validator": oracle.ORACLE_TYPE_VALIDATOR}

// readLaunch fills in from the ticker, such as ETH-USDC or SOL-USD, what the flags leave out.
func (s *session) readLaunch(kind exchange.MarketKind, ticker string) (exchange.Launch, error) {
	t := s.flagTerms(slices.Concat(marketFlags, []string{flagBase, flagQuote, flagOracle, flagOracleType, flagOracleScale, flagExpiry})...)
	l := exchange.Launch{
		Listing: exchange.Listing{Ticker: strings.ToUpper(strings.TrimSpace(ticker)), DisplayTick: t.values[flagTick], DisplayStep: t.values[flagStep], DisplayMinValue: t.values[flagMinValue]},
		Sender:  s.signer, Instant: !s.on(flagPropose), Kind: kind, Fees: t.feeRates(), Margins: t.marginRatios(),
		ExpiryTime: read(t, flagExpiry, s.parseExpiry),
	}
	if t.need(flagTick, flagStep); kind == exchange.MARKET_KIND_EXPIRY_FUTURE {
		t.need(flagExpiry)
	}
	if t.err != nil {
		return l, t.err
	}
	parts := append(strings.FieldsFunc(l.Ticker, func(c rune) bool { return c == '-' || c == '/' }), "", "")
	base, quote := parts[0], parts[1]
	if kind == exchange.MARKET_KIND_SPOT {
		l.BaseDenom = s.denomOf(t, flagBase, base)
		l.QuoteDenom = s.denomOf(t, flagQuote, quote)
		if !t.has(flagOracle) && (t.has(flagOracleType) || t.has(flagOracleScale)) {
			t.need(flagOracle)
		}
	} else {
		if quote == "" || quote == oracle.SymbolUSD || quote == "PERP" {
			quote = dollarToken
		}
		l.IsolatedOnly, l.QuoteDenom = l.Instant || s.on(flagIsolatedOnly), s.denomOf(t, flagQuote, quote)
		if quote = strings.ToUpper(s.token(l.QuoteDenom).Symbol); strings.HasPrefix(quote, oracle.SymbolUSD) {
			quote = oracle.SymbolUSD
		}
		t.values[flagOracle] = cmp.Or(t.values[flagOracle], base+"/"+quote)
	}
	l.Risk = t.riskChange(s.token(l.QuoteDenom).Symbol)
	if t.has(flagOracle) {
		base, quote, _ = strings.Cut(strings.ToUpper(t.values[flagOracle]), "/")
		l.Oracle = &exchange.Oracle{
			Type: cmp.Or(read(t, flagOracleType, choice(oracleTypes)), oracle.ORACLE_TYPE_FEEDER),
			Base: base, Quote: cmp.Or(quote, oracle.SymbolUSD), Scale: read(t, flagOracleScale, parseScale),
		}
	}
	return l, t.err
}

// denomOf returns the denom that a flag names, or else a part of the ticker.
func (s *session) denomOf(t *terms, flag, fromTicker string) string {
	name := cmp.Or(t.values[flag], fromTicker)
	if name == "" {
		t.fail(fmt.Errorf("the ticker does not name the %s token, as ETH-USDC would: give --%[1]s", flag))
		return ""
	}
	// The amount only lets the name be read as it is everywhere else.
	coin, err := s.coin("1 " + name)
	if err != nil {
		t.fail(fmt.Errorf("the %s token (--%[1]s) is %.60q: %w", flag, name, err))
	}
	return coin.Denom
}

func parseScale(what, text string) (int32, error) {
	scale, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%s is %.40q: give a power of ten from -18 to 18", what, text)
	}
	return int32(scale), nil
}

func (s *session) parseExpiry(what, text string) (int64, error) {
	if at, err := time.Parse(time.RFC3339, strings.ToUpper(text)); err == nil {
		return at.Unix(), nil
	}
	span, err := parseSeconds(what, text, maxLifetime)
	if err != nil {
		return 0, fmt.Errorf("%s is %.40q: give a time with its zone, such as 2031-03-28T08:00:00Z, or a span from now, such as 30d", what, text)
	}
	return s.deadline(span, maxLifetime)
}
