package lane

import (
	"context"

	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/app/internal/proposal"
	"github.com/clobchain/clobchain/app/internal/recent"
	"github.com/clobchain/clobchain/app/internal/sigs"
	"github.com/clobchain/clobchain/x/clob/types"
)

// What waits in the mempool is kept decoded, within these estimates of its memory in bytes.
const (
	shortTermMemory = 192 << 20
	ordinaryMemory  = 64 << 20
	memoryPerTx     = 512
	memoryPerAction = 320
)

// AccountKeeper is what the lane needs of x/auth.
type AccountKeeper interface {
	GetAccount(ctx context.Context, address sdk.AccAddress) sdk.AccountI
}

// Lane serves one chain. Its caches save work and never change a result.
// The caller makes one call at a time, as CometBFT does.
type Lane struct {
	txConfig client.TxConfig
	accounts AccountKeeper
	verifier *sigs.Verifier

	// Both are keyed by a transaction's bytes, and hold only what CheckTx admitted.
	shortTerm *recent.Cache[*verified]
	ordinary  *recent.Cache[proposal.Summary]
}

// New returns a lane with empty caches.
func New(txConfig client.TxConfig, accounts AccountKeeper, verifier *sigs.Verifier) *Lane {
	return &Lane{
		txConfig: txConfig, accounts: accounts, verifier: verifier,
		shortTerm: recent.New[*verified](shortTermMemory), ordinary: recent.New[proposal.Summary](ordinaryMemory),
	}
}

// State is the chain as of one commit. It reads each signer's account once.
type State struct {
	Ctx      sdk.Context
	accounts AccountKeeper
	numbers  map[string]uint64
}

// StateAt returns the state of ctx, which must carry the chain's id.
func (l *Lane) StateAt(ctx sdk.Context) *State {
	return &State{Ctx: ctx, accounts: l.accounts, numbers: map[string]uint64{}}
}

func (s *State) accountNumber(address sdk.AccAddress) (uint64, error) {
	if number, ok := s.numbers[string(address)]; ok {
		return number, nil
	}
	account := s.accounts.GetAccount(s.Ctx, address)
	if account == nil {
		return 0, sdkerrors.ErrUnknownAddress.Wrapf("account %s does not exist: fund it, or register it as a trading key, in an earlier block", address)
	}
	s.numbers[string(address)] = account.GetAccountNumber()
	return account.GetAccountNumber(), nil
}

// holds reports whether the signature of tx was checked against its signer's account as it is in s.
func (s *State) holds(tx *verified) bool {
	number, err := s.accountNumber(tx.signer)
	return err == nil && number == tx.accountNumber
}

// Check verifies a short-term transaction and offers it to admit. What is admitted stays decoded
// for the next check, the proposal and the block.
func (l *Lane) Check(state *State, raw []byte, admit func(*types.ShortTermTx) error) (err error) {
	defer func() {
		if err != nil {
			l.Forget(raw)
		}
	}()
	defer recoverTo(&err)
	tx, known := l.shortTerm.Get(raw)
	if known && state.holds(tx) {
		return admit(&tx.ShortTermTx)
	}
	if tx, err = l.verify(state, raw); err != nil {
		return err
	}
	if err := admit(&tx.ShortTermTx); err != nil {
		return err
	}
	l.shortTerm.Put(raw, tx, memoryPerTx+2*len(raw)+memoryPerAction*tx.summary.Actions)
	return nil
}

func (l *Lane) verify(state *State, raw []byte) (*verified, error) {
	e, err := open(raw)
	if err != nil {
		return nil, err
	}
	tx, err := e.decode()
	if err != nil {
		return nil, err
	}
	number, err := state.accountNumber(tx.signer)
	if err != nil {
		return nil, err
	}
	return l.authenticate(tx, state.Ctx.ChainID(), number)
}

// Forget drops what is kept of a transaction that has left the mempool.
func (l *Lane) Forget(raw []byte) {
	l.shortTerm.Take(raw)
	l.ordinary.Take(raw)
}
