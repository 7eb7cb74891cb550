package trading

import (
	"fmt"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/spf13/cobra"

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
