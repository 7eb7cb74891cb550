package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestStockTransactionsAnswerLikeOurOwn(t *testing.T) {
	n := node.New(t)
	n.Start()
	run := func(line string) string { return n.MustRun(strings.Fields(line)...) }

	require.Regexp(t, `^Done\nTransaction [0-9A-F]{64} in block \d+\n$`, run("tx bank send alice bob 1.5usdc,7aeth"))
	require.Regexp(t, `(?s)"1000000000000000000007".*"1000001500000"`, run("query bank balances bob"))
	require.Regexp(t, `^Sent\nTransaction [0-9A-F]{64}\n$`, run("tx bank send carol bob 1uusdc --no-wait"))
	require.Contains(t, run("tx distribution fund-community-pool 2usdc --from bob --output json"), `"value":"2000000uusdc"`)
	require.Contains(t, run("tx upgrade software-upgrade v2 --upgrade-height 99999 --no-validate --title v2 --summary v2 --deposit 10clob --from bob"), "it is proposal 1\n")

	for line, want := range map[string]string{
		"tx bank send alice bob 1.5uusdc":                              "the amount of uusdc",
		"tx bank send alice bob 1":                                     "such as 100usdc",
		"tx bank send alice bob 1usdc --chain-id other":                "sign with --chain-id clobchain-devnet",
		"tx bank send alice bob 1usdc --gas 100":                       "100 gas is too little",
		"tx bank send alice bob 1usdc --fees 1uclob":                   "raise --fees",
		"tx gov vote 9 yes --from feeder":                              "proposal 9 is not open",
		"tx distribution withdraw-all-rewards --from alice":            "there is nothing to send",
		"tx ibc-transfer transfer transfer channel-0 bob 1usdc":        "--from",
		"query block --type height 99999":                              "Error: height 99999 must be",
		"query bank balances alice --node tcp://" + n.REST:             "not CometBFT's RPC",
		"query bank balances alice --node tcp://" + n.GRPC:             "not CometBFT's RPC",
		"query bank total-supply --grpc-addr " + n.GRPC:                "add --grpc-insecure",
		"query bank total-supply --grpc-insecure --grpc-addr " + n.RPC: "is not gRPC",
		"keys add alice": "got no answer",
		"tx upgrade software-upgrade v3 --upgrade-height 99999 --title v3 --summary v3 --from bob": "give --no-validate",
		"tx authz grant bob send --spend-limit 0.5uusdc --from alice":                              "--spend-limit: the amount of uusdc",
		"maker BTC-USD --size 1 --from alice --grpc-insecure --grpc-addr " + n.RPC:                 "is not gRPC",
	} {
		refused(t, n, want, strings.Fields(line)...)
	}
	t.Run("staking, distribution, slashing, auth and authz", func(t *testing.T) { testOperatorCommands(t, n) })
	t.Run("a keyring's password is asked once", func(t *testing.T) { testThePasswordIsAskedOnce(t, n) })

	n.Stop()
	require.NotRegexp(t, "Error serving server|Stopped accept routine", n.Log())
	require.Equal(t, 2, strings.Count(run("snapshots export"), "\n"))
	require.Equal(t, 3, strings.Count(run("prune everything"), "\n"))
}

func TestMistakesWithANewHome(t *testing.T) {
	n := node.New(t)
	refused(t, n, `start one with "appd devnet"`, "maker", "BTC-USD", "--size", "1", "--from", "alice")
	refused(t, n, "no database answers at "+n.REST, "indexer", "--postgres", "postgres://clobchain@"+n.REST+"/history")
	refused(t, n, "or --overwrite", "init", "mine")
	refused(t, n, "appd snapshots list", "snapshots", "dump", "1", "3")
	for _, line := range []string{"rollback", "prune", "snapshots export"} {
		refused(t, n, "has not committed a block", strings.Fields(line)...)
	}
	n.MustRun("init", "mine", "--overwrite")
	require.Contains(t, n.Run("start").Stderr, "Error: the genesis has no validator")
}
