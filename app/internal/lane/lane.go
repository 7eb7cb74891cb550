package lane

import (
	"context"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"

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
	memoryPerSpend  = 256
)

// AccountKeeper is what the lane needs of x/auth.
type AccountKeeper interface {
	GetAccount(ctx context.Context, address sdk.AccAddress) sdk.AccountI
}

// Lane serves one chain. Its caches save work and never change a result.
// The caller makes one call at a time, as CometBFT does.
type Lane struct {
	txConfig client.TxConfig
	codec    codec.Codec
	accounts AccountKeeper
	verifier *sigs.Verifier

	// Both are keyed by a transaction's bytes, and hold only what CheckTx admitted.
	shortTerm *recent.Cache[*verified]
	ordinary  *recent.Cache[proposal.Summary]
	// vetted is the proposal that Vet last accepted, until a block is decided.
	vetted *Block
}

// New returns a lane with empty caches.
func New(txConfig client.TxConfig, cdc codec.Codec, accounts AccountKeeper, verifier *sigs.Verifier) *Lane {
	return &Lane{
		txConfig: txConfig, codec: cdc, accounts: accounts, verifier: verifier,
		shortTerm: recent.New[*verified](shortTermMemory), ordinary: recent.New[proposal.Summary](ordinaryMemory),
	}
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
