package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"cosmossdk.io/log"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/testutil/node"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func testOperatorCommands(t *testing.T, n *node.Node) {
	run := func(line string) string { return n.MustRun(strings.Fields(line)...) }
	find := func(pattern, line string) string {
		out := run(line)
		match := regexp.MustCompile(pattern).FindStringSubmatch(out)
		require.NotNil(t, match, "appd %s:\n%s", line, out)
		return match[len(match)-1]
	}
	validator := find(`clobvaloper1\w+`, "query staking validators")

	run("tx staking delegate " + validator + " 100clob --from alice")
	height := find(`in block (\d+)`, "tx staking unbond "+validator+" 30clob --from alice")
	run("tx staking cancel-unbond " + validator + " 10clob " + height + " --from alice")
	find(`amount: "80000000"`, "query staking delegation alice "+validator)
	find(`balance: "20000000"`, "query staking unbonding-delegations alice")

	// Rewards in ETH can come from nowhere else.
	run("tx distribution fund-validator-rewards-pool " + validator + " 100eth --from bob")
	find(`aeth`, "query distribution rewards alice")
	run("keys add heir")
	run("tx distribution set-withdraw-addr heir --from alice")
	run("tx distribution withdraw-rewards " + validator + " --from alice")
	find(`denom: aeth`, "query bank balances heir")
	find(`uusdc`, "query distribution community-pool")

	find(`signed_blocks_window: "20000"`, "query slashing params")
	find(`clobvalcons1`, "query slashing signing-infos")
	find(n.Address("heir"), "query auth account heir")

	run("tx authz grant bob send --spend-limit 5usdc --from alice")
	send := filepath.Join(t.TempDir(), "send.json")
	require.NoError(t, os.WriteFile(send, []byte(run("tx bank send alice heir 2usdc --generate-only")), 0o600))
	run("tx authz exec " + send + " --from bob")
	find(`amount: "3000000"\s+denom: uusdc`, "query authz grants alice bob")
	run("tx authz revoke bob /cosmos.bank.v1beta1.MsgSend --from alice")
	refused(t, n, "authorization not found", "tx", "authz", "exec", send, "--from", "bob")
}

func testThePasswordIsAskedOnce(t *testing.T, n *node.Node) {
	const password = "long enough\n"
	run := func(input, line string) string {
		cmd := exec.CommandContext(t.Context(), n.Binary, append(strings.Fields(line), "--keyring-backend", "file", "--home", n.Home)...)
		cmd.Stdin = strings.NewReader(input)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "appd %s:\n%s", line, out)
		return string(out)
	}
	address := regexp.MustCompile(`clob1\w+`).FindString(run(password+password, "keys add operator"))
	n.MustRun("tx", "bank", "send", "alice", address, "10clob")
	require.Contains(t, run(password, "tx bank send operator "+address+" 1clob"), "Done")
}

// failAnInvariant deletes a subaccount from a stopped node's database, which then serves it without consensus.
func failAnInvariant(t *testing.T, n *node.Node) {
	t.Helper()
	db, err := appdb.Open(n.Home)
	require.NoError(t, err)
	a, err := app.New(log.NewNopLogger(), db, app.Config{Home: n.Home})
	require.NoError(t, err)
	const subaccounts = 3
	store := a.CommitMultiStore().GetKVStore(a.StoreKey(exchange.StoreKey))
	keys := store.Iterator([]byte{subaccounts}, []byte{subaccounts + 1})
	first := keys.Key()
	require.NoError(t, keys.Close())
	store.Delete(first)
	a.CommitMultiStore().Commit()
	require.NoError(t, a.Close())

	n.Launch("start", "--grpc-only")
	var res node.Result
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		res = n.Run("query", "exchange", "invariants", "--grpc-addr", n.GRPC, "--grpc-insecure", "--output", "json")
		if !strings.Contains(res.Stderr, "no node answers") {
			break
		}
	}
	require.Equal(t, 1, res.ExitCode)
	require.Regexp(t, `^Error: 1 of \d+ invariants fail`, res.Stderr)
	require.Contains(t, res.Stdout, `"name":"the bank balance equals balances, cash and fees","holds":false`)
}
