package lane_test

import (
	"slices"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/app/internal/proposal"
)

func TestEveryTypeThatATransactionCanHoldCanBeWeighed(t *testing.T) {
	registry := app.GetEncoding().InterfaceRegistry
	require.NotEmpty(t, registry.ListImplementations(sdk.MsgInterfaceProtoName))
	for _, name := range registry.ListAllInterfaces() {
		for _, typeURL := range registry.ListImplementations(name) {
			_, err := lane.Weigh(field(1, field(1, field(1, []byte(typeURL)...)...)...))
			require.NoError(t, err, typeURL)
		}
	}
}

func TestEachSignatureAddsAPassOverTheWholeTransaction(t *testing.T) {
	weigh := func(amino bool, signers int) proposal.Summary {
		tx := edited(t, sign(t, amino, batch(500)), func(p *parts) { p.AuthInfo.SignerInfos = slices.Repeat(p.AuthInfo.SignerInfos, signers) })
		load, err := lane.Weigh(encode(t, &tx))
		require.NoError(t, err)
		require.Equal(t, signers, load.Signatures)
		return load
	}
	one := weigh(false, 1).Weight
	require.InEpsilon(t, 3*one, weigh(false, 3).Weight, 0.02)
	require.InEpsilon(t, 4*one, weigh(true, 1).Weight, 0.02)
}

// What is weighed must be what the SDK then reads.
func FuzzWeigh(f *testing.F) {
	for _, msg := range everyKind() {
		tx := edited(f, sign(f, false, msg), func(p *parts) { p.AuthInfo.Fee.GasLimit = 300 })
		f.Add(encode(f, &tx))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		load, err := lane.Weigh(raw)
		require.Positive(t, load.Signatures)
		if err != nil {
			require.GreaterOrEqual(t, load.Weight, min(len(raw), proposal.MaxWeight))
			return
		}
		require.LessOrEqual(t, load.Weight, proposal.MaxTxWeight)
		decoded, err := app.GetEncoding().TxConfig.TxDecoder()(raw)
		if err != nil {
			return
		}
		tx := decoded.(interface{ GetProtoTx() *txtypes.Tx }).GetProtoTx()
		require.Equal(t, tx.AuthInfo.Fee.GetGasLimit(), load.Gas)
		require.GreaterOrEqual(t, load.Signatures, len(tx.AuthInfo.SignerInfos))
		require.GreaterOrEqual(t, load.Weight, 16*len(tx.Body.Messages))
	})
}
