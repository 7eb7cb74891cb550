package trading

import (
	"github.com/cosmos/gogoproto/proto"
	"github.com/spf13/cobra"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// paramsCmd prints parameters in wire units, as a proposal to change them must give them.
func paramsCmd(ask func(s *session) (proto.Message, error)) *cobra.Command {
	return queryCmd("params", "Show the governance parameters, as a proposal gives them", cobra.NoArgs, func(s *session, _ []string) error {
		res, err := ask(s)
		if err != nil {
			return err
		}
		return s.sdk.PrintProto(res)
	})
}

func clobParamsCmd() *cobra.Command {
	return paramsCmd(func(s *session) (proto.Message, error) { return s.Clob.Params(s.ctx, &clob.QueryParamsRequest{}) })
}

func exchangeParamsCmd() *cobra.Command {
	return paramsCmd(func(s *session) (proto.Message, error) {
		return s.Exchange.Params(s.ctx, &exchange.QueryParamsRequest{})
	})
}

func oracleParamsCmd() *cobra.Command {
	return paramsCmd(func(s *session) (proto.Message, error) { return s.Oracle.Params(s.ctx, &oracle.QueryParamsRequest{}) })
}

func insuranceParamsCmd() *cobra.Command {
	return paramsCmd(func(s *session) (proto.Message, error) {
		return s.Insurance.Params(s.ctx, &insurance.QueryParamsRequest{})
	})
}
