package app_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"time"

	"cosmossdk.io/api/amino"
	"cosmossdk.io/math"
	clienttx "github.com/cosmos/cosmos-sdk/client/tx"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const aminoJSON = signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON

// signAmino returns a transaction as a hardware wallet signs it, and the document that the wallet shows.
func signAmino(t *testing.T, signer tu.Account, number, sequence uint64, msg sdk.Msg) (tx, document []byte) {
	t.Helper()
	config := app.GetEncoding().TxConfig
	builder := config.NewTxBuilder()
	require.NoError(t, builder.SetMsgs(msg))
	builder.SetGasLimit(tu.DefaultGas)
	data := authsigning.SignerData{Address: signer.String(), ChainID: tu.ChainID, AccountNumber: number, Sequence: sequence, PubKey: signer.Key.PubKey()}
	signature, err := clienttx.SignWithPrivKey(t.Context(), aminoJSON, data, builder, signer.Key, config, sequence)
	require.NoError(t, err)
	require.NoError(t, builder.SetSignatures(signature))
	tx, err = config.TxEncoder()(builder.GetTx())
	require.NoError(t, err)

	// The document is made as a node makes it, from the bytes.
	decoded, err := config.TxDecoder()(tx)
	require.NoError(t, err)
	document, err = authsigning.GetSignBytesAdapter(t.Context(), config.SignModeHandler(), aminoJSON, data, decoded)
	require.NoError(t, err)
	require.True(t, data.PubKey.VerifySignature(document, signature.Data.(*signing.SingleSignatureData).Signature))
	return tx, document
}

// fill gives every field of a message a value that is not its default.
func fill(t *testing.T, v reflect.Value, address string) {
	switch v.Interface().(type) {
	case units.Amount:
		v.Set(reflect.ValueOf(units.Pow10(30)))
		return
	case math.Int:
		v.Set(reflect.ValueOf(math.NewInt(7)))
		return
	case math.LegacyDec:
		v.Set(reflect.ValueOf(math.LegacyNewDecWithPrec(15, 1)))
		return
	case time.Time:
		v.Set(reflect.ValueOf(time.Unix(1, 0).UTC()))
		return
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		v.SetInt(1)
	case v.CanUint():
		v.SetUint(1)
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.String:
		v.SetString(address)
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(t, v.Elem(), address)
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(t, v.Index(0), address)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i), address)
		}
	default:
		t.Fatalf("fill has no value for a %s", v.Type())
	}
}

func TestEveryMessageSignsInAminoJSON(t *testing.T) {
	e, signer := app.GetEncoding(), tu.NewAccount("alice")
	urlOf, own := map[string]string{}, 0
	for _, url := range e.InterfaceRegistry.ListImplementations(sdk.MsgInterfaceProtoName) {
		descriptor, err := e.InterfaceRegistry.FindDescriptorByName(protoreflect.FullName(url[1:]))
		require.NoError(t, err)
		name := proto.GetExtension(descriptor.Options(), amino.E_Name).(string)
		if name != "" { // the SDK's MsgCancelProposal has none
			require.NotContains(t, urlOf, name, "%s has the amino name of %s", url, urlOf[name])
		}
		// Nobody signs the price votes that a proposer puts in a block.
		if urlOf[name] = url; !strings.HasPrefix(url, "/clobchain.") || url == sdk.MsgTypeURL(&oracle.BlockPriceVotes{}) {
			continue
		}
		own++
		t.Run(url[1:], func(t *testing.T) {
			require.NotEmpty(t, name)
			require.LessOrEqual(t, len(name), 39, "the most that a Ledger takes")
			msg, err := e.InterfaceRegistry.Resolve(url)
			require.NoError(t, err)
			fill(t, reflect.ValueOf(msg).Elem(), signer.String())
			_, document := signAmino(t, signer, 1, 0, msg)

			// The legacy codec works from the Go types, and the signing one from the descriptors.
			var signed struct{ Msgs []json.RawMessage }
			require.NoError(t, json.Unmarshal(document, &signed))
			require.JSONEq(t, string(e.Amino.MustMarshalJSON(msg)), string(signed.Msgs[0]))
			require.Contains(t, string(document), `"type":"`+name+`"`)

			proposal, err := gov.NewMsgSubmitProposal([]sdk.Msg{msg}, nil, signer.String(), "", "title", "summary", false)
			require.NoError(t, err)
			_, document = signAmino(t, signer, 1, 0, proposal)
			require.Contains(t, string(document), string(signed.Msgs[0]))
		})
	}
	require.NotZero(t, own)
}

func TestChainRunsAminoTransactions(t *testing.T) {
	c := tu.NewChain(t)
	alice, btc := c.Trader("alice").Sub(1), c.Market("BTC-USD")
	number := c.App().AccountKeeper.GetAccount(c.Ctx(), alice.Address).GetAccountNumber()
	deposit, _ := signAmino(t, alice.Account, number, 0, &exchange.MsgDeposit{Sender: alice.String(), SubaccountNumber: 1, Amount: tu.USDC("500")})
	place, _ := signAmino(t, alice.Account, number, 1, alice.Buy(btc, "0.1", "19000", tu.StopLoss("18000")))
	c.MustBlock(deposit, place)
	require.Equal(t, "500", alice.Total())
	require.Equal(t, []string{"0.1@19000"}, btc.Bids())
}
