package ibc_test

import (
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	transfer "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"
	clienttypes "github.com/cosmos/ibc-go/v10/modules/core/02-client/types"
	channeltypes "github.com/cosmos/ibc-go/v10/modules/core/04-channel/types"
	ibckeeper "github.com/cosmos/ibc-go/v10/modules/core/keeper"
	ibctesting "github.com/cosmos/ibc-go/v10/testing"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
)

// side is a simulated chain as ibc-go's testing package sees it. carol relays.
type side struct {
	*tu.Chain
	t      *testing.T
	tested *ibctesting.TestChain
	end    *ibctesting.Endpoint
}

// link returns two chains with a transfer channel between them. Both run this app, since
// ibc-go's own test app cannot share a process with another address prefix.
func link(t *testing.T) (here, there *side) {
	coordinator := &ibctesting.Coordinator{T: t}
	here, there = newSide(t, coordinator), newSide(t, coordinator)
	coordinator.CurrentTime, coordinator.Chains = here.Now(), map[string]*ibctesting.TestChain{"here": here.tested, "there": there.tested}
	path := ibctesting.NewTransferPath(here.tested, there.tested).DisableUniqueChannelIDs()
	here.end, there.end = path.EndpointA, path.EndpointB
	path.Setup()
	return here, there
}

func newSide(t *testing.T, coordinator *ibctesting.Coordinator) *side {
	s := &side{Chain: tu.NewChain(t, tu.WithReopenEvery(5)), t: t}
	validator, signer := cmttypes.RandValidator(false, 1)
	validators := cmttypes.NewValidatorSet([]*cmttypes.Validator{validator})
	s.tested = &ibctesting.TestChain{
		TB: t, Coordinator: coordinator, ChainID: tu.ChainID, App: testingApp{s.App(), s}, Codec: app.GetEncoding().Codec,
		ProposedHeader: cmtproto.Header{ChainID: tu.ChainID, Time: s.Now()},
		Vals:           validators, NextVals: validators, TrustedValidators: map[uint64]*cmttypes.ValidatorSet{},
		Signers:       map[string]cmttypes.PrivValidator{validator.Address.String(): signer},
		SenderAccount: authtypes.NewBaseAccountWithAddress(s.Account("carol").Address), SendMsgsOverride: s.sendAsRelayer,
	}
	return s
}

// sendAsRelayer goes through the mempool, as a relayer does.
func (s *side) sendAsRelayer(msgs ...sdk.Msg) (*abci.ExecTxResult, error) {
	// CheckTx judges a header by the last block's time, so that must not lag far behind.
	s.syncClocks()
	s.NextBlock()
	res := s.CheckTx(s.SignTx(s.Account("carol"), msgs...))
	if res.Err() == nil {
		res = s.NextBlock(res.Tx).Txs[0]
		s.tested.Coordinator.IncrementTime()
	}
	return &res.ExecTxResult, res.Err()
}

func (s *side) syncClocks() {
	coordinator := s.tested.Coordinator
	coordinator.IncrementTimeBy(max(s.Now().Sub(coordinator.CurrentTime), 0))
	s.SetTime(coordinator.CurrentTime)
}

func (s *side) reimport() {
	s.Chain = s.ExportAndImport()
	s.tested.App = testingApp{s.App(), s}
}

// send starts a transfer to the other chain, which times out in an hour.
func (s *side) send(sender string, coin sdk.Coin, receiver string) channeltypes.Packet {
	s.t.Helper()
	s.syncClocks()
	from, timeout := s.Trader(sender), uint64(s.Now().Add(time.Hour).UnixNano())
	res := from.Must(transfer.NewMsgTransfer(transfer.PortID, s.end.ChannelID, coin, from.String(), receiver, clienttypes.ZeroHeight(), timeout, ""))
	packet, err := ibctesting.ParseV1PacketFromEvents(res.Events)
	require.NoError(s.t, err)
	return packet
}

// deliver relays a packet from the other chain and its acknowledgement back, and returns that.
func (s *side) deliver(packet channeltypes.Packet) string {
	s.t.Helper()
	require.NoError(s.t, s.end.UpdateClient())
	res, err := s.end.RecvPacketWithResult(packet)
	require.NoError(s.t, err)
	ack, err := ibctesting.ParseAckFromEvents(res.Events)
	require.NoError(s.t, err)
	require.NoError(s.t, s.end.Counterparty.AcknowledgePacket(packet, ack))
	return string(ack)
}

func (s *side) inBank(name, denom string) sdk.Coin {
	return s.App().BankKeeper.GetBalance(s.Ctx(), s.Account(name).Address, denom)
}

// testingApp has ibc-go's test chain make its blocks on the three replicas.
type testingApp struct {
	*app.App
	side *side
}

func (a testingApp) GetBaseApp() *baseapp.BaseApp    { return a.BaseApp }
func (a testingApp) GetIBCKeeper() *ibckeeper.Keeper { return a.IBCKeeper }
func (testingApp) GetTxConfig() client.TxConfig      { return app.GetEncoding().TxConfig }
func (testingApp) AppCodec() codec.Codec             { return app.GetEncoding().Codec }

// FinalizeBlock also commits, and first brings the header up to date with the blocks that the test made itself.
func (a testingApp) FinalizeBlock(*abci.RequestFinalizeBlock) (*abci.ResponseFinalizeBlock, error) {
	s := a.side
	s.syncClocks()
	s.tested.ProposedHeader.Height, s.tested.ProposedHeader.AppHash = s.Height()+1, a.LastCommitID().Hash
	s.NextBlock()
	return &abci.ResponseFinalizeBlock{}, nil
}

func (testingApp) Commit() (*abci.ResponseCommit, error) { return &abci.ResponseCommit{}, nil }
