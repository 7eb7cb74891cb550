package trading

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/cosmos/cosmos-sdk/client/flags"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/txflow"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	outcomeDone    = "done"
	outcomeSent    = "sent"
	outcomeRefused = "refused"
)

// verdict is what became of a transaction, or of one action in it.
type verdict struct {
	Outcome string `json:"outcome"`
	// Message says it in a sentence. Before sending, it names what is asked.
	Message string `json:"message"`
}

// receipt starts the report of every transaction command.
type receipt struct {
	TxHash    string `json:"txhash"`
	Height    int64  `json:"height"`
	Code      uint32 `json:"code"`
	Codespace string `json:"codespace,omitempty"`
}

type report interface {
	parts() (*receipt, *verdict)
}

// plainReport is for a transaction that has little more to tell than that it ran.
type plainReport struct {
	receipt
	verdict
}

func (r *plainReport) parts() (*receipt, *verdict) { return &r.receipt, &r.verdict }

func asking(format string, args ...any) plainReport {
	return plainReport{verdict: verdict{Message: fmt.Sprintf(format, args...)}}
}

// sendPlain sends a message whose success says all.
func (s *session) sendPlain(msg sdk.Msg, format string, args ...any) error {
	r := asking(format, args...)
	return s.send(&r, r.done, msg)
}

func (r *plainReport) done(*client.Result) error {
	r.Message += ": done"
	return nil
}

// send takes msgs to the chain and prints r. Once they have run, tell completes r from the result.
func (s *session) send(r report, tell func(*client.Result) error, msgs ...sdk.Msg) error {
	res, err := s.broadcast(msgs)
	receipt, v := r.parts()
	if res != nil {
		receipt.TxHash, receipt.Height, receipt.Code, receipt.Codespace = res.TxHash, res.Height, res.Code, res.Codespace
		err = client.TxError(res)
	}
	switch {
	case res == nil && err == nil:
		return nil // the SDK has printed the unsigned transaction, or its gas
	case errors.Is(err, sdkerrors.ErrTxInMempoolCache) || errors.Is(err, clob.ErrDuplicateTx):
		v.refuse("the node has already had this very transaction, and it runs only once")
	case err != nil && res != nil:
		v.refuse(s.whyRefused(r, err))
	case err != nil && strings.Contains(err.Error(), "with gas used"): // the simulation's refusal
		receipt.Code = sdkerrors.ErrInvalidRequest.ABCICode()
		if kind, ok := errors.AsType[abciError](client.Typed(err)); ok {
			receipt.Code, receipt.Codespace = kind.ABCICode(), kind.Codespace()
		}
		v.refuse(s.whyRefused(r, client.Typed(err)))
	case err != nil:
		return err
	case res.Height == 0:
		v.Outcome, v.Message = outcomeSent, v.Message+": sent"
	default:
		v.Outcome = outcomeDone
		if err := tell(&client.Result{TxResponse: res}); err != nil {
			return fmt.Errorf("transaction %s ran in block %d, so do not send it again, but its outcome could not be read: %w", res.TxHash, res.Height, err)
		}
	}
	return s.printReport(r)
}

// whyRefused gives the chain's words, and what a report can add to them.
func (s *session) whyRefused(r report, refusal error) string {
	if more, ok := r.(interface{ explain(refusal error) string }); ok {
		return s.humanize(refusal) + more.explain(refusal)
	}
	return s.humanize(refusal)
}

type abciError interface {
	error
	ABCICode() uint32
	Codespace() string
}

func (v *verdict) refuse(why string) {
	v.Outcome, v.Message = outcomeRefused, v.Message+": refused: "+why
}

func (s *session) printReport(r report) error {
	receipt, v := r.parts()
	err := s.print(r, func(w io.Writer) {
		if details, ok := r.(interface{ printDetails(io.Writer) }); ok {
			details.printDetails(w)
		}
		switch {
		case v.Outcome == outcomeRefused:
		case receipt.Height == 0:
			fmt.Fprintf(w, "%s\nTransaction %s\n", v.Message, receipt.TxHash)
		default:
			fmt.Fprintf(w, "%s\nTransaction %s in block %d\n", v.Message, receipt.TxHash, receipt.Height)
		}
	})
	if err == nil && v.Outcome == outcomeRefused {
		return errors.New(v.Message)
	}
	return err
}

func (s *session) broadcast(msgs []sdk.Msg) (*sdk.TxResponse, error) {
	factory, err := txflow.Factory(s.cmd, s.sdk)
	if err != nil {
		return nil, err
	}
	if !clob.IsShortTerm(msgs[0]) {
		return txflow.Send(s.cmd, s.sdk, factory, msgs...)
	}
	if s.sdk.Simulate {
		return nil, errors.New("a short-term transaction uses no gas and is not simulated: --generate-only shows it without sending it")
	}
	factory = factory.WithSimulateAndExecute(false).WithGas(0).WithFees("").WithGasPrices("").WithSequence(0)
	if !s.cmd.Flags().Changed(flags.FlagTimeoutHeight) {
		head, err := s.head()
		if err != nil {
			return nil, err
		}
		factory = factory.WithTimeoutHeight(uint64(head.Height + clob.DefaultShortTermBlocks))
	}
	if s.sdk.GenerateOnly || s.sdk.Offline {
		return txflow.Send(s.cmd, s.sdk, factory, msgs...)
	}
	number, _, err := s.sdk.AccountRetriever.GetAccountNumberSequence(s.sdk, s.sdk.FromAddress)
	if err != nil {
		return nil, err
	}
	// Offline, the SDK signs with the sequence that it is given and does not look up the account's.
	return txflow.Send(s.cmd, s.sdk.WithOffline(true), factory.WithAccountNumber(number), msgs...)
}

var wireCoin = regexp.MustCompile(`\b([0-9]+) ?([a-z][a-zA-Z0-9/]+)`)

// humanize returns the chain's words with its amounts in whole tokens.
func (s *session) humanize(err error) string {
	return wireCoin.ReplaceAllStringFunc(err.Error(), func(coin string) string {
		parts := wireCoin.FindStringSubmatch(coin)
		amount, err := units.ParseDecimal(parts[1], 0)
		if token := s.token(parts[2]); err == nil && token.Decimals > 0 {
			return token.Format(amount) + " " + token.Symbol
		}
		return coin
	})
}
