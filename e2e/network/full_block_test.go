package network_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"

	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
)

func TestFullBlocksWithPricesCommitInRoundZero(t *testing.T) {
	const maxBytes = 60_000
	nodes := newNetwork(t, 4)
	links, first := nodes.relay(t), nodes[0]
	source := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = fmt.Fprintf(w, `{"last": %q}`, r.URL.Path[1:])
	}))
	t.Cleanup(source.Close)
	for i, price := range []string{"100", "100", "101", "unreadable"} {
		m, feed := nodes[i], fmt.Sprintf("[[source]]\nsymbol = 'BTC'\nurl = '%s/%s'\npath = 'last'\n", source.URL, price)
		require.NoError(t, os.WriteFile(m.ConfigFile("oracle.toml"), []byte(feed), 0o600))
		m.editGenesis(fmt.Sprintf(`"max_bytes": "%d"`, app.BlockMaxBytes), fmt.Sprintf(`"max_bytes": "%d"`, maxBytes))
		m.editGenesis(`"max_bytes": "1048576"`, `"max_bytes": "1000"`) // of evidence
		// With no timeout in reach, only a refused proposal can cost a round.
		m.Configure("config.toml", map[string]any{"consensus.timeout_propose": patience.String()})
	}
	nodes.start()
	await(t, "the validators' price", func() error {
		if prices := first.run("query oracle prices --oracle-type validator"); !slices.Contains(strings.Fields(prices), "100") {
			return fmt.Errorf("they are %s", prices)
		}
		return nil
	})

	// Several blocks' worth pile up while none can be made.
	alice := first.trader(first.Home, "alice")
	partition(links, 2)
	from, coins := first.height(), sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 50_000))
	sends := slices.Repeat([]sdk.Msg{&bank.MsgSend{FromAddress: alice.Address(), ToAddress: alice.Address(), Amount: coins}}, 20)
	var hash string
	var tx []byte
	var err error
	for sequence := range uint64(100) {
		tx, err = alice.Sign(sequence, 2_000_000, coins, sends...)
		require.NoError(t, err)
		hash, err = first.api.Broadcast(first.ctx(), tx)
		require.NoError(t, err)
	}
	partition(links, 0)
	last, err := first.awaitTx(first.ctx(), hash)
	require.NoError(t, err)

	full := 0
	for height := from; height < last.Height; height++ {
		block, err := first.rpc.Block(first.ctx(), &height)
		require.NoError(t, err)
		commit, err := first.rpc.Commit(first.ctx(), &height)
		require.NoError(t, err)
		require.Zero(t, commit.Commit.Round, "block %d", height)
		require.LessOrEqual(t, block.Block.Size(), maxBytes)
		// A block is full if the room that CometBFT leaves for transactions has none for one more.
		used, room := cmttypes.ComputeProtoSizeForTxs(append(block.Block.Txs, tx)), cmttypes.MaxDataBytesNoEvidence(maxBytes, len(nodes))
		if used > room {
			require.Contains(t, string(block.Block.Txs[0]), "BlockPriceVotes", "block %d", height)
			full++
		}
	}
	require.Positive(t, full)
}
