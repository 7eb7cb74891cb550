package network_test

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cometbft/cometbft/crypto/tmhash"
	"github.com/cometbft/cometbft/privval"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
)

func TestDoubleSignerIsSlashedAndBarred(t *testing.T) {
	nodes := newNetwork(t, 4)
	nodes.start()
	first, offender := nodes[0], nodes[3]
	first.run("tx clob place-order BTC-USD buy 1 19000 --from alice")
	key := privval.LoadFilePV(offender.ConfigFile("priv_validator_key.json"), filepath.Join(offender.Home, "data", "priv_validator_state.json")).Key
	_, err := first.rpc.BroadcastEvidence(first.ctx(), first.twoVotes(key, 2))
	require.NoError(t, err)

	await(t, "a set without the offender", func() error {
		set, err := first.rpc.Validators(first.ctx(), nil, nil, nil)
		if err == nil && set.Total != 3 {
			return errors.New("it has four still")
		}
		return err
	})
	operator := strings.TrimSpace(first.run("keys show validator3 --bech val --address"))
	validator := first.run("query staking validator " + operator)
	require.Contains(t, validator, "jailed: true")
	require.Contains(t, validator, `tokens: "950000000000"`)
	require.Contains(t, first.run("query slashing signing-info "+sdk.ConsAddress(key.Address).String()), "tombstoned: true")
	require.Contains(t, first.Run("tx", "slashing", "unjail", "--from", "validator3").Stderr, "validator still jailed")

	nodes.advance(3)
	nodes.requireAgreement(t)
}

// twoVotes returns the evidence that two machines with one validator's key leave behind.
func (m member) twoVotes(key privval.FilePVKey, height int64) cmttypes.Evidence {
	m.t.Helper()
	header, err := m.rpc.Header(m.ctx(), &height)
	require.NoError(m.t, err)
	validators, err := m.rpc.Validators(m.ctx(), &height, nil, nil)
	require.NoError(m.t, err)
	set := cmttypes.NewValidatorSet(validators.Validators)
	index, _ := set.GetByAddress(key.Address)
	vote := func(block byte) *cmttypes.Vote {
		hash := bytes.Repeat([]byte{block}, tmhash.Size)
		v := &cmttypes.Vote{
			Type: cmtproto.PrevoteType, Height: height, Timestamp: header.Header.Time, ValidatorAddress: key.Address, ValidatorIndex: index,
			BlockID: cmttypes.BlockID{Hash: hash, PartSetHeader: cmttypes.PartSetHeader{Total: 1, Hash: hash}},
		}
		v.Signature, err = key.PrivKey.Sign(cmttypes.VoteSignBytes(devnet.ChainID, v.ToProto()))
		require.NoError(m.t, err)
		return v
	}
	evidence, err := cmttypes.NewDuplicateVoteEvidence(vote(1), vote(2), header.Header.Time, set)
	require.NoError(m.t, err)
	return evidence
}
