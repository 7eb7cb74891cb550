package trading

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	flagMarketStatus    = "status"
	flagAllowCross      = "allow-cross"
	flagSettlementPrice = "settlement-price"
)

var marketStatuses = map[string]exchange.MarketStatus{
	"active": exchange.MARKET_STATUS_ACTIVE, "paused": exchange.MARKET_STATUS_PAUSED, "demolished": exchange.MARKET_STATUS_DEMOLISHED,
}

func updateMarketCmd() *cobra.Command {
	cmd := govCmd("update-market MARKET", "Change a market's terms, or pause, resume, demolish or settle it", cobra.ExactArgs(1), (*session).updateMarket)
	addMarketFlags(cmd, true)
	cmd.Flags().String(flagMarketStatus, "", "active, paused, or demolished, which cancels every order and settles every position")
	cmd.Flags().String(flagSettlementPrice, "", "The price at which a demolished derivative settles (default: the mark when the proposal passes)")
	cmd.Flags().Bool(flagAllowCross, false, "Let an isolated-only market take cross positions")
	return cmd
}

func (s *session) updateMarket(args []string) error {
	info, err := s.market(args[0])
	if err != nil {
		return err
	}
	names := slices.Concat([]string{flagMarketStatus, flagSettlementPrice, flagAllowCross}, marketFlags)
	t := s.flagTerms(names...)
	change := &exchange.MsgUpdateDerivativeMarket{
		Authority: authority(), Margins: t.marginRatios(), AllowCross: s.on(flagAllowCross), DisplaySettlementPrice: t.values[flagSettlementPrice],
		Update: exchange.MarketUpdate{
			MarketId: info.Market.Id, Status: read(t, flagMarketStatus, choice(marketStatuses)),
			DisplayTick: t.values[flagTick], DisplayStep: t.values[flagStep], DisplayMinValue: t.values[flagMinValue], Fees: t.feeRates(),
			Risk: t.riskChange(s.token(info.Market.QuoteDenom).Symbol),
		},
	}
	var msg exchange.UpdateMsg = change
	switch {
	case t.err != nil:
		return t.err
	case len(t.values) == 0:
		return errors.New("name what is to change, such as --status paused or --tick 0.05")
	case !info.Market.IsSpot():
	case change.Margins != nil || change.AllowCross || change.DisplaySettlementPrice != "":
		return fmt.Errorf("%s is a spot market, with no margins and no settlement", info.Market.Ticker)
	default:
		msg = &exchange.MsgUpdateSpotMarket{Authority: authority(), Update: change.Update}
	}
	// Tried on the market as it stands, so that a mistake shows before the vote.
	if err := msg.Apply(&exchange.ScheduledUpdate{Market: info.Market}); err != nil {
		return err
	}
	return s.propose(fmt.Sprintf("Update %s: %s", info.Market.Ticker, t.describe(names...)), msg)
}

func enableCmd() *cobra.Command {
	return govCmd("enable spot|derivatives", "Let a kind of market take orders", cobra.ExactArgs(1), func(s *session, args []string) error {
		kind, err := parseChoice("the exchange", args[0],
			map[string]exchange.ExchangeType{"spot": exchange.EXCHANGE_TYPE_SPOT, "derivatives": exchange.EXCHANGE_TYPE_DERIVATIVES})
		if err != nil {
			return err
		}
		return s.propose("Enable the "+human.Word(kind, "EXCHANGE_TYPE_")+" exchange", &exchange.MsgEnableExchange{Authority: authority(), ExchangeType: kind})
	})
}

func setDenomCmd() *cobra.Command {
	return govCmd("set-denom DENOM SYMBOL DECIMALS", "Give a denom, such as uatom, its symbol and decimals in the bank", cobra.ExactArgs(3),
		func(s *session, args []string) error {
			decimals, err := parseWhole[uint32]("the number of decimals", args[2])
			if err != nil {
				return err
			}
			m := bank.Metadata{Base: args[0], Display: args[0], Symbol: args[1], Name: args[1], DenomUnits: []*bank.DenomUnit{{Denom: args[0]}}}
			if decimals > 0 {
				m.Display = strings.ToLower(m.Symbol)
				m.DenomUnits = append(m.DenomUnits, &bank.DenomUnit{Denom: m.Display, Exponent: decimals})
			}
			return s.propose(fmt.Sprintf("Call %s %s, with %d decimals", m.Base, m.Symbol, decimals), &exchange.MsgSetDenomMetadata{Authority: authority(), Metadata: m})
		})
}

func addFeederCmd() *cobra.Command    { return feederCmd("add-feeder", "Add", true) }
func removeFeederCmd() *cobra.Command { return feederCmd("remove-feeder", "Remove", false) }

func feederCmd(name, verb string, add bool) *cobra.Command {
	return govCmd(name+" ACCOUNT...", verb+" accounts that report prices", cobra.MinimumNArgs(1), func(s *session, args []string) error {
		res, err := s.Oracle.Params(s.ctx, &oracle.QueryParamsRequest{})
		if err != nil {
			return err
		}
		params, named := res.Params, make([]string, len(args))
		for i, arg := range args {
			if named[i], err = s.address(arg); err != nil {
				return err
			}
			switch at := slices.Index(params.Feeders, named[i]); {
			case add && at >= 0:
				return fmt.Errorf("%s is a feeder already", arg)
			case add:
				params.Feeders = append(params.Feeders, named[i])
			case at < 0:
				return fmt.Errorf(`%s is not a feeder: see "appd query oracle params"`, arg)
			default:
				params.Feeders = slices.Delete(params.Feeders, at, at+1)
			}
		}
		return s.propose(verb+" the feeder "+strings.Join(named, ", "), &oracle.MsgUpdateParams{Authority: authority(), Params: params})
	})
}
