package lane_test

import (
	"testing"

	"github.com/cosmos/cosmos-sdk/client"
	clienttx "github.com/cosmos/cosmos-sdk/client/tx"
	multisigkeys "github.com/cosmos/cosmos-sdk/crypto/keys/multisig"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	"github.com/cosmos/cosmos-sdk/crypto/types/multisig"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
)

// aminoSignature is one key's part of a transaction that several sign.
func aminoSignature(t *testing.T, b client.TxBuilder, by tu.Trader, address sdk.AccAddress, number, sequence uint64) signing.SignatureV2 {
	t.Helper()
	data := authsigning.SignerData{Address: address.String(), ChainID: tu.ChainID, AccountNumber: number, Sequence: sequence, PubKey: by.Key.PubKey()}
	return must.Get(clienttx.SignWithPrivKey(t.Context(), signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON, data, b, by.Key, app.GetEncoding().TxConfig, sequence))
}

func encoded(b client.TxBuilder, signatures ...signing.SignatureV2) []byte {
	must.Do(b.SetSignatures(signatures...))
	return must.Get(app.GetEncoding().TxConfig.TxEncoder()(b.GetTx()))
}

// Each way is used more often than a block may hold bad transactions, so misjudging it would reject the block.
func TestEveryWayOfSigningCountsAsAuthentic(t *testing.T) {
	c := tu.NewChain(t, tu.WithAccounts("dave", "sponsor"))
	alice, bob, carol, dave, sponsor := c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Trader("dave"), c.Trader("sponsor")
	members := []cryptotypes.PubKey{alice.Key.PubKey(), bob.Key.PubKey(), carol.Key.PubKey()}
	shared := multisigkeys.NewLegacyAminoPubKey(2, members)
	vault := sdk.AccAddress(shared.Address())
	carol.Must(banktypes.NewMsgSend(carol.Address, vault, uclob(1000)))
	vaultNumber := c.App().AccountKeeper.GetAccount(c.Ctx(), vault).GetAccountNumber()

	var txs, forgeries [][]byte
	for sequence := range uint64(maxBadTxs + 2) {
		keyless := resigned(bob, draft{sequence: sequence}.sign(t, bob, bankSend(bob, alice)), func(tx *txtypes.TxRaw) {
			var info txtypes.AuthInfo
			must.Do(info.Unmarshal(tx.AuthInfoBytes))
			if sequence > 0 {
				info.SignerInfos[0].PublicKey = nil
			}
			tx.AuthInfoBytes = must.Get(info.Marshal())
		})

		b := draft{fee: uclob(1), edit: func(b client.TxBuilder) { b.SetFeePayer(sponsor.Address) }}.builder(bankSend(dave, alice))
		sponsored := encoded(b, aminoSignature(t, b, dave, dave.Address, dave.Number, sequence), aminoSignature(t, b, sponsor, sponsor.Address, sponsor.Number, sequence))

		b = draft{fee: uclob(1)}.builder(banktypes.NewMsgSend(vault, alice.Address, uclob(1)))
		both := multisig.NewMultisig(len(members))
		for _, member := range []tu.Trader{alice, bob} {
			must.Do(multisig.AddSignatureV2(both, aminoSignature(t, b, member, vault, vaultNumber, sequence), members))
		}
		joint := encoded(b, signing.SignatureV2{PubKey: shared, Data: both, Sequence: sequence})

		txs = append(txs, draft{sequence: sequence, amino: true}.sign(t, alice, bankSend(alice, bob)), keyless, sponsored, joint)
		forgeries = append(forgeries, forged(joint))
	}
	require.False(t, c.ProcessProposal(forgeries...))
	block := c.ProposeBlock(txs...)
	require.NoError(t, block.Err())
	require.Len(t, block.Txs, len(txs))
}
