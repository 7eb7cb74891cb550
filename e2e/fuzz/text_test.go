// Package fuzz_test fuzzes the parsers that are public, and the app as a whole. The others have a
// fuzz_test.go beside them.
package fuzz_test

import (
	"encoding/hex"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/internal/textfile"
	"github.com/clobchain/clobchain/stream"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
)

var numbers = []string{"19990", "0.5", "-12.000001", "1e-4", "+.25E3", "1,000", "461168601.8427", "0.05%"}

// requireSameNumber holds what was read against math/big's reading of the text.
func requireSameNumber(t *testing.T, text, printed string) {
	t.Helper()
	want, ok := new(big.Rat).SetString(strings.TrimSpace(text))
	require.True(t, ok, "%q was read as %s", text, printed)
	got, _ := new(big.Rat).SetString(printed)
	require.Zero(t, want.Cmp(got), "%q was read as %s", text, printed)
}

func FuzzNumbers(f *testing.F) {
	btc := devnet.Markets(time.Time{})[0]
	fuzz.Run(f, 3000, numbers, func(t *testing.T, text string) {
		if a, err := units.ParseDecimal(text, 6); err == nil {
			requireSameNumber(t, text, a.Decimal(6))
		}
		if rate, err := units.ParsePercent(text); err == nil {
			require.True(t, rate >= 0 && rate < units.OneMillion)
			requireSameNumber(t, strings.TrimSuffix(strings.TrimSpace(text), "%"), strings.TrimSuffix(rate.Percent(), "%"))
		}
		if price, err := btc.ParsePrice(text); err == nil {
			require.True(t, price > 0 && price%btc.TickSubticks == 0, text)
			requireSameNumber(t, text, btc.FormatPrice(price))
		}
		if size, err := btc.ParseSize(text, 0); err == nil {
			require.True(t, size > 0 && size%btc.StepQuantums == 0, text)
			requireSameNumber(t, text, btc.FormatSize(size))
		}
	})
}

func FuzzCoins(f *testing.F) {
	denoms := client.Denoms{{Base: "uusdc", Symbol: "USDC", Decimals: 6}, {Base: "aeth", Symbol: "ETH", Decimals: 18}}
	fuzz.Run(f, 1500, []string{"100usdc", "0.5 ETH", "100000000uusdc", "7ibc/27394FB0"}, func(t *testing.T, text string) {
		if coin, err := denoms.ParseCoin(text); err == nil {
			require.True(t, coin.IsValid() && coin.IsPositive(), text)
			amount, _ := units.FromInt(coin.Amount)
			again, err := denoms.ParseCoin(denoms.Format(amount, coin.Denom))
			require.NoError(t, err)
			require.Equal(t, coin.String(), again.String())
		}
	})
}

func FuzzTopics(f *testing.F) {
	seeds := []string{"book:BTC-USD:20", "Trades:eth-usd", "prices", "subaccount:" + tu.NewAccount("alice").String() + ":7"}
	fuzz.Run(f, 1500, seeds, func(t *testing.T, text string) {
		topic, err := stream.ParseTopic(text)
		if err != nil {
			require.ErrorIs(t, err, stream.ErrInvalidRequest)
			return
		}
		again, err := stream.ParseTopic(topic.String())
		require.NoError(t, err)
		require.Equal(t, topic, again)
	})
}

func FuzzPrivateKeys(f *testing.F) {
	seeds := []string{"0x" + strings.Repeat("aB", 32) + "\r\n", strings.Repeat("0", 64), strings.Repeat("f", 64)}
	fuzz.Run(f, 300, seeds, func(t *testing.T, text string) {
		if key, err := client.ParseKey(text); err == nil {
			require.Contains(t, strings.ToLower(text), hex.EncodeToString(key.(*secp256k1.PrivKey).Key))
			signature, err := key.Sign([]byte(text))
			require.NoError(t, err)
			require.True(t, key.PubKey().VerifySignature([]byte(text), signature))
		}
	})
}

func FuzzTextFiles(f *testing.F) {
	seeds := []string{"a,b\r\n1,2\r\n", "\ufeffa\rb", "\xff\xfea\x00\r\x00\n\x00", "\x00a\x00\n", "PK\x03\x04"}
	fuzz.Run(f, 1500, seeds, func(t *testing.T, data string) {
		if text, err := textfile.Decode([]byte(data)); err == nil {
			require.False(t, strings.ContainsAny(text, "\r\x00"), "%q", text)
		}
	})
}

func FuzzClientSettings(f *testing.F) {
	home := f.TempDir()
	require.NoError(f, os.Mkdir(filepath.Join(home, "config"), 0o700))
	seeds := []string{"chain-id = \"x\"\r\nskip-confirmation = true\n", "\ufeffnode = 'tcp://localhost:1'\n[other]\nlist = [1]"}
	fuzz.Run(f, 300, seeds, func(t *testing.T, data string) {
		require.NoError(t, os.WriteFile(nodeconfig.ClientFile(home), []byte(data), 0o600))
		read, err := nodeconfig.ReadClient(home)
		if err != nil {
			require.ErrorContains(t, err, "client.toml")
			return
		}
		require.NoError(t, read.Write(home))
		again, err := nodeconfig.ReadClient(home)
		require.NoError(t, err)
		require.Equal(t, read, again)
	})
}
