package lane

import (
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
)

// State is the chain as of one commit. It reads each signer's account once.
type State struct {
	Ctx    sdk.Context
	keeper AccountKeeper
	read   map[string]account
}

type account struct {
	number, sequence uint64
	// key is nil until the account has signed an ordinary transaction.
	key cryptotypes.PubKey
}

// StateAt returns the state of ctx, which must carry the chain's id.
func (l *Lane) StateAt(ctx sdk.Context) *State {
	return &State{Ctx: ctx, keeper: l.accounts, read: map[string]account{}}
}

func (s *State) account(address sdk.AccAddress) (account, error) {
	if a, ok := s.read[string(address)]; ok {
		return a, nil
	}
	stored := s.keeper.GetAccount(s.Ctx, address)
	if stored == nil {
		return account{}, sdkerrors.ErrUnknownAddress.Wrapf("account %s does not exist: fund it, or register it as a trading key, in an earlier block", address)
	}
	a := account{stored.GetAccountNumber(), stored.GetSequence(), stored.GetPubKey()}
	s.read[string(address)] = a
	return a, nil
}

func (s *State) accountNumber(address sdk.AccAddress) (uint64, error) {
	a, err := s.account(address)
	return a.number, err
}

// Sequence returns the next sequence of a raw address, if it has an account.
func (s *State) Sequence(address string) (uint64, bool) {
	a, err := s.account(sdk.AccAddress(address))
	return a.sequence, err == nil
}

// holds reports whether the signature of tx was checked against its signer's account as it is in s.
func (s *State) holds(tx *verified) bool {
	number, err := s.accountNumber(tx.signer)
	return err == nil && number == tx.accountNumber
}
