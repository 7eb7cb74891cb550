package trading

import (
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func registerKeyCmd() *cobra.Command {
	cmd := withSubaccount(txCmd("register-key KEY", "Let another key trade for a subaccount; it can never move funds", cobra.ExactArgs(1),
		func(s *session, args []string) error {
			key, err := s.address(args[0])
			if err != nil {
				return err
			}
			span, err := parseSeconds("good-for", s.flag("good-for"), clob.MaxTradingKeySeconds)
			if err != nil {
				return err
			}
			expiry, err := s.deadline(span, clob.MaxTradingKeySeconds)
			if err != nil {
				return err
			}
			return s.sendPlain(&clob.MsgRegisterTradingKey{Sender: s.signer, SubaccountNumber: s.own.Number, Key: key, ExpiryTime: expiry},
				"Register %s as a trading key of subaccount %d until %s", key, s.own.Number, human.Time(expiry))
		}))
	cmd.Flags().String("good-for", "30d", "How long the key works, at most 366d")
	return cmd
}

func revokeKeyCmd() *cobra.Command {
	return withSubaccount(txCmd("revoke-key KEY", "End a trading key; its orders stay", cobra.ExactArgs(1), func(s *session, args []string) error {
		key, err := s.address(args[0])
		if err != nil {
			return err
		}
		return s.sendPlain(&clob.MsgRevokeTradingKey{Sender: s.signer, SubaccountNumber: s.own.Number, Key: key},
			"Revoke the trading key %s of subaccount %d", key, s.own.Number)
	}))
}
