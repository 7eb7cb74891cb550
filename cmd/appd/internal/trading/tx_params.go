package trading

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// updateParamsCmd proposes some parameters changed and the rest as they stand. current returns the
// module's message with its present parameters, and a pointer to them in it.
func updateParamsCmd(module string, current func(s *session) (sdk.Msg, proto.Message, error)) *cobra.Command {
	return govCmd("update-params NAME=VALUE...", "Change parameters, with values such as 5, true, 0.05%, 1h or 20clob", cobra.MinimumNArgs(1),
		func(s *session, args []string) error {
			msg, params, err := current(s)
			if err != nil {
				return err
			}
			for _, arg := range args {
				if err := s.setParam(params, arg); err != nil {
					return err
				}
			}
			return s.propose(fmt.Sprintf("Set the %s parameters %s", module, strings.Join(args, " ")), msg)
		})
}

func (s *session) setParam(params proto.Message, assignment string) error {
	encoded, err := s.sdk.Codec.MarshalJSON(params)
	if err != nil {
		return err
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(encoded, &fields); err != nil {
		return err
	}
	given, text, _ := strings.Cut(assignment, "=")
	names := slices.Sorted(maps.Keys(fields))
	at := slices.IndexFunc(names, func(name string) bool {
		return slices.ContainsFunc([]string{"", "ppm", "seconds"}, func(unit string) bool { return batchfile.Squash(given)+unit == batchfile.Squash(name) })
	})
	if text = strings.TrimSpace(text); at < 0 || text == "" {
		return fmt.Errorf("%.60q is not NAME=VALUE with one of %s", assignment, strings.Join(names, ", "))
	}
	name := names[at]
	value, err := s.paramValue(name, batchfile.Squash(given) == batchfile.Squash(name), fields[name], text)
	if err != nil {
		return err
	}
	if fields[name], err = json.Marshal(value); err != nil {
		return err
	}
	if encoded, err = json.Marshal(fields); err != nil {
		return err
	}
	if s.sdk.Codec.UnmarshalJSON(encoded, params) != nil {
		return fmt.Errorf("%s cannot be %.40q: give a whole number in its range", name, text)
	}
	return nil
}

// paramValue reads text as the kind of value that a parameter has. A bare number is taken for ppm or
// seconds only where the name that was typed says so.
func (s *session) paramValue(name string, unitNamed bool, present json.RawMessage, text string) (any, error) {
	_, notWhole := strconv.ParseInt(text, 10, 64)
	switch bare := text == "0" || unitNamed && notWhole == nil; {
	case present[0] == 't' || present[0] == 'f':
		return parseChoice(name, text, map[string]bool{"true": true, "false": false})
	case strings.HasSuffix(name, "_denoms"):
		return s.denomList(name, text)
	case present[0] == '[':
		return nil, fmt.Errorf("%s is a list, and has commands of its own: see --help", name)
	case present[0] == '{' && text == "0":
		var coin sdk.Coin
		err := json.Unmarshal(present, &coin)
		return map[string]string{"denom": coin.Denom, "amount": "0"}, err
	case present[0] == '{':
		return named(s.coin)(name, text)
	case strings.HasSuffix(name, "_ppm") && !bare:
		rate, err := parseRate(name, text)
		if err != nil {
			return nil, err
		}
		return rate.Ppm, nil
	case strings.HasSuffix(name, "_seconds") && !bare:
		return parseSeconds(name, text, math.MaxInt32)
	}
	return text, nil
}

// denomList reads tokens such as "usdc,clob", or "none".
func (s *session) denomList(name, text string) ([]string, error) {
	denoms := []string{}
	if strings.EqualFold(text, "none") {
		return denoms, nil
	}
	for token := range strings.SplitSeq(text, ",") {
		denom, err := s.denomNamed(strings.TrimSpace(token))
		if err != nil {
			return nil, fmt.Errorf("%s has %.40q: %w", name, token, err)
		}
		denoms = append(denoms, denom)
	}
	return denoms, nil
}

func updateClobParamsCmd() *cobra.Command {
	return updateParamsCmd(clob.ModuleName, func(s *session) (sdk.Msg, proto.Message, error) {
		res, err := s.Clob.Params(s.ctx, &clob.QueryParamsRequest{})
		if err != nil {
			return nil, nil, err
		}
		msg := &clob.MsgUpdateParams{Authority: authority(), Params: res.Params}
		return msg, &msg.Params, nil
	})
}

func updateExchangeParamsCmd() *cobra.Command {
	return updateParamsCmd(exchange.ModuleName, func(s *session) (sdk.Msg, proto.Message, error) {
		res, err := s.Exchange.Params(s.ctx, &exchange.QueryParamsRequest{})
		if err != nil {
			return nil, nil, err
		}
		msg := &exchange.MsgUpdateParams{Authority: authority(), Params: res.Params}
		return msg, &msg.Params, nil
	})
}

func updateOracleParamsCmd() *cobra.Command {
	return updateParamsCmd(oracle.ModuleName, func(s *session) (sdk.Msg, proto.Message, error) {
		res, err := s.Oracle.Params(s.ctx, &oracle.QueryParamsRequest{})
		if err != nil {
			return nil, nil, err
		}
		msg := &oracle.MsgUpdateParams{Authority: authority(), Params: res.Params}
		return msg, &msg.Params, nil
	})
}

func updateInsuranceParamsCmd() *cobra.Command {
	return updateParamsCmd(insurance.ModuleName, func(s *session) (sdk.Msg, proto.Message, error) {
		res, err := s.Insurance.Params(s.ctx, &insurance.QueryParamsRequest{})
		if err != nil {
			return nil, nil, err
		}
		msg := &insurance.MsgUpdateParams{Authority: authority(), Params: res.Params}
		return msg, &msg.Params, nil
	})
}

func updateIncentivesParamsCmd() *cobra.Command {
	return updateParamsCmd(incentives.ModuleName, func(s *session) (sdk.Msg, proto.Message, error) {
		res, err := s.Incentives.Params(s.ctx, &incentives.QueryParamsRequest{})
		if err != nil {
			return nil, nil, err
		}
		msg := &incentives.MsgUpdateParams{Authority: authority(), Params: res.Params}
		return msg, &msg.Params, nil
	})
}
