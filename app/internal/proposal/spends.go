package proposal

import (
	"slices"
	"strings"

	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	distrtypes "github.com/cosmos/cosmos-sdk/x/distribution/types"
	govv1 "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
	transfertypes "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"

	_ "github.com/clobchain/clobchain/app/internal/secplink" // ibc-go brings a second libsecp256k1
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// Spend is the most that a message can take from the bank balance out of which an account pays its fees.
type Spend struct {
	Account string
	Coins   []sdk.Coin
	// Unknown is set if the message does not say how much, so that it may take everything.
	Unknown bool
	// Grants are those without which the message fails.
	Grants []Grant
}

// Grant lets one account send a type of message for another. The addresses are raw.
type Grant struct{ Granter, Grantee, TypeURL string }

// SpendsOf returns what msgs can spend, with all that they wrap.
func SpendsOf(cdc codec.Codec, msgs []sdk.Msg) ([]Spend, error) { return spendsOf(cdc, msgs, "", nil) }

// spendsOf is given the account that runs msgs through authz, if any, and the grants that it took to get there.
func spendsOf(cdc codec.Codec, msgs []sdk.Msg, grantee string, grants []Grant) (spends []Spend, err error) {
	for _, msg := range msgs {
		coins, known := spentBy(msg)
		if known && len(coins) == 0 {
			continue
		}
		signers, _, err := cdc.GetMsgV1Signers(msg)
		if err != nil {
			continue // it cannot run either
		}
		for _, signer := range signers {
			spend := Spend{Account: string(signer), Coins: coins, Unknown: !known, Grants: grants}
			if grantee != "" && grantee != spend.Account {
				spend.Grants = append(slices.Clip(grants), Grant{spend.Account, grantee, sdk.MsgTypeURL(msg)})
			}
			exec, wraps := msg.(*authz.MsgExec)
			if !wraps {
				spends = append(spends, spend)
				continue
			}
			inner, err := exec.GetMessages()
			if err != nil {
				return nil, err
			}
			wrapped, err := spendsOf(cdc, inner, spend.Account, spend.Grants)
			if err != nil {
				return nil, err
			}
			spends = append(spends, wrapped...)
		}
	}
	return spends, nil
}

// thrifty are the prefixes of messages that take nothing from a signer's bank balance.
var thrifty = []string{
	"/clobchain.clob.", "/clobchain.oracle.", "/ibc.core.client.", "/ibc.core.connection.", "/ibc.core.channel.v1.",
}

// spentBy returns what a message takes from its signer's bank balance. Leaving a message out is safe, and
// only makes its signer's next transaction wait a block. A grant is left out on purpose: a later
// transaction of the same block could spend through it.
func spentBy(msg sdk.Msg) (coins []sdk.Coin, known bool) {
	switch msg := msg.(type) {
	case *banktypes.MsgSend:
		return msg.Amount, true
	case *banktypes.MsgMultiSend:
		if len(msg.Inputs) != 1 {
			return nil, true // the bank refuses it
		}
		return msg.Inputs[0].Coins, true
	case *exchange.MsgDeposit:
		return []sdk.Coin{msg.Amount}, true
	case *insurance.MsgUnderwrite:
		return []sdk.Coin{msg.Amount}, true
	case *stakingtypes.MsgDelegate:
		return []sdk.Coin{msg.Amount}, true
	case *transfertypes.MsgTransfer:
		return []sdk.Coin{msg.Token}, true
	case *govv1.MsgDeposit:
		return msg.Amount, true
	case *govv1.MsgSubmitProposal:
		return msg.InitialDeposit, true
	case *exchange.MsgWithdraw, *exchange.MsgSubaccountTransfer, *exchange.MsgExternalTransfer, *exchange.MsgSetLeverage,
		*exchange.MsgIncreasePositionMargin, *exchange.MsgDecreasePositionMargin, *exchange.MsgLiquidatePosition,
		*stakingtypes.MsgUndelegate, *stakingtypes.MsgBeginRedelegate, *distrtypes.MsgWithdrawDelegatorReward,
		*govv1.MsgVote, *govv1.MsgVoteWeighted, *authz.MsgRevoke:
		return nil, true
	}
	typeURL := sdk.MsgTypeURL(msg)
	return nil, slices.ContainsFunc(thrifty, func(prefix string) bool { return strings.HasPrefix(typeURL, prefix) })
}
