package base

import (
	"encoding/json"
	"fmt"

	errorsmod "cosmossdk.io/errors"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
)

// State is a pointer to a module's GenesisState.
type State[S any] interface {
	*S
	proto.Message
	Validate() error
}

// Stateful is a Module with consensus state. It adds module.HasGenesis.
type Stateful[S any, P State[S]] struct {
	Module
	// Version rises with each migration of the store.
	Version uint64
	// ErrInvalid is the error of a genesis that cannot be read.
	ErrInvalid *errorsmod.Error
	Default    func() P
	Import     func(sdk.Context, P) error
	Export     func(sdk.Context) P
}

// ConsensusVersion implements module.HasConsensusVersion.
func (m Stateful[S, P]) ConsensusVersion() uint64 { return m.Version }

// DefaultGenesis implements module.HasGenesis.
func (m Stateful[S, P]) DefaultGenesis(cdc codec.JSONCodec) json.RawMessage {
	return cdc.MustMarshalJSON(m.Default())
}

// ValidateGenesis implements module.HasGenesis.
func (m Stateful[S, P]) ValidateGenesis(cdc codec.JSONCodec, _ client.TxEncodingConfig, raw json.RawMessage) error {
	state := P(new(S))
	if err := cdc.UnmarshalJSON(raw, state); err != nil {
		return m.ErrInvalid.Wrap(err.Error())
	}
	return state.Validate()
}

// InitGenesis panics on a bad state, as the SDK gives it no other way to refuse one.
func (m Stateful[S, P]) InitGenesis(ctx sdk.Context, cdc codec.JSONCodec, raw json.RawMessage) {
	state := P(new(S))
	cdc.MustUnmarshalJSON(raw, state)
	if err := m.Import(ctx, state); err != nil {
		panic(fmt.Errorf("importing %s genesis: %w", m.ModuleName, err))
	}
}

// ExportGenesis implements module.HasGenesis.
func (m Stateful[S, P]) ExportGenesis(ctx sdk.Context, cdc codec.JSONCodec) json.RawMessage {
	return cdc.MustMarshalJSON(m.Export(ctx))
}
