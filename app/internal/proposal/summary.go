// Package proposal chooses a block's transactions from all that wait in the mempool.
package proposal

import (
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	"github.com/cosmos/cosmos-sdk/x/authz"

	"github.com/clobchain/clobchain/x/clob/types"
)

// Effect is what a transaction does to orders. That of several messages is the greatest of theirs.
type Effect uint8

const (
	// Cancels only takes orders away, now or at a deadline.
	Cancels Effect = iota
	// Other neither places an order nor only cancels.
	Other
	// Places places or modifies an order.
	Places
)

// Summary is what a proposer needs to know of a transaction.
type Summary struct {
	ShortTerm bool
	// Signers are raw addresses.
	Signers []string
	// Sequences has each signer's sequence. A short-term transaction has none.
	Sequences []uint64
	// Gas is an ordinary transaction's limit, and Actions the size of a short-term one.
	Gas     uint64
	Actions int
	// Signatures counts an ordinary transaction's, with each member of a multisig. Weight is the work of decoding.
	Signatures, Weight int
	Effect             Effect

	// The rest says whether an ordinary transaction will pay. A timeout of zero is none.
	Payer         string
	Fee           sdk.Coins
	TimeoutHeight uint64
	TimeoutTime   time.Time
	Spends        []Spend
}

// OfShortTerm summarizes a short-term transaction.
func OfShortTerm(signer sdk.AccAddress, msgs []types.OrderMsg, actions int) Summary {
	return Summary{ShortTerm: true, Signers: []string{string(signer)}, Actions: actions, Effect: effectOfAll(msgs)}
}

// OfOrdinary summarizes a transaction of the SDK's decoder, but for its signatures, weight and spends.
func OfOrdinary(tx sdk.Tx) (Summary, error) {
	signed, ok := tx.(authsigning.Tx)
	if !ok {
		return Summary{}, sdkerrors.ErrTxDecode.Wrapf("%T has no signers", tx)
	}
	signers, err := signed.GetSigners()
	if err != nil {
		return Summary{}, err
	}
	signatures, err := signed.GetSignaturesV2()
	if err != nil {
		return Summary{}, err
	}
	if len(signatures) != len(signers) {
		return Summary{}, sdkerrors.ErrUnauthorized.Wrapf("%d signatures for %d signers", len(signatures), len(signers))
	}
	if len(signers) == 0 {
		return Summary{}, sdkerrors.ErrNoSignatures
	}
	summary := Summary{Gas: signed.GetGas(), Effect: effectOfAll(tx.GetMsgs()), Payer: string(signed.FeePayer()), TimeoutHeight: signed.GetTimeoutHeight()}
	// The ante chain reads a time in the first second of 1970 as none, and a fee of zero likewise.
	if timeout := signed.GetTimeoutTimeStamp(); timeout.Unix() != 0 {
		summary.TimeoutTime = timeout
	}
	fee := signed.GetFee()
	if fee.IsAnyNil() || !fee.IsZero() && !fee.IsValid() {
		return Summary{}, sdkerrors.ErrInsufficientFee.Wrap("the fee is not a valid list of coins")
	}
	if !fee.IsZero() {
		summary.Fee = fee
	}
	for i, signer := range signers {
		summary.Signers = append(summary.Signers, string(signer))
		summary.Sequences = append(summary.Sequences, signatures[i].Sequence)
	}
	return summary, nil
}

func effectOfAll[M sdk.Msg](msgs []M) Effect {
	effect := Cancels
	for _, msg := range msgs {
		effect = max(effect, effectOf(msg))
	}
	return effect
}

func effectOf(msg sdk.Msg) Effect {
	switch msg := msg.(type) {
	case *types.MsgCancelOrder, *types.MsgCancelAll, *types.MsgScheduleCancel:
		return Cancels
	case *types.MsgBatchUpdateOrders:
		if len(msg.Orders)+len(msg.Modifies) == 0 {
			return Cancels
		}
		return Places
	case types.OrderMsg:
		return Places
	case *authz.MsgExec:
		if inner, err := msg.GetMessages(); err == nil {
			return effectOfAll(inner)
		}
	}
	return Other
}
