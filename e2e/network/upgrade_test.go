package network_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	upgrade "cosmossdk.io/x/upgrade/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// nextRelease is what a developer changes for an upgrade "next" that adds a store and migrates x/clob.
var nextRelease = map[string][][2]string{
	"app/upgrades.go": {{
		"// LatestUpgrade returns", `func init() {
			storeNames = append(storeNames, "next")
			next := upgrades.Upgrade{Name: "next", Previous: LatestUpgrade().Name}
			next.Stores.Added = []string{"next"}
			allUpgrades = append(allUpgrades, next)
		}
		// LatestUpgrade returns`,
	}},
	"x/clob/module.go": {{"Version: ", "Version: 1 + "}, {
		"RegisterServices(cfg module.Configurator) {", `RegisterServices(cfg module.Configurator) {
		_ = cfg.RegisterMigration(types.ModuleName, m.ConsensusVersion()-1, func(ctx sdk.Context) error {
			params := m.keeper.Params(ctx)
			params.MaxStatefulOrders++
			_, err := keeper.NewMsgServer(m.keeper).UpdateParams(ctx, &types.MsgUpdateParams{Authority: "` + app.Authority() + `", Params: params})
			return err
		})`,
	}},
}

func buildNextRelease(t *testing.T) string {
	t.Helper()
	dir, replace := t.TempDir(), map[string]string{}
	for name, edits := range nextRelease {
		path := must.Get(filepath.Abs(filepath.Join("..", "..", name)))
		source, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, edit := range edits {
			require.Contains(t, string(source), edit[0], name)
			source = bytes.Replace(source, []byte(edit[0]), []byte(edit[1]), 1)
		}
		replace[path] = filepath.Join(dir, filepath.Base(name))
		require.NoError(t, os.WriteFile(replace[path], source, 0o600))
	}
	overlay, binary := filepath.Join(dir, "overlay.json"), filepath.Join(dir, "appd")
	require.NoError(t, os.WriteFile(overlay, must.Get(json.Marshal(map[string]any{"Replace": replace})), 0o600))
	require.NoError(t, node.Build(binary, "-overlay", overlay))
	return binary
}

func TestUpgradeMigratesAndKeepsTheBook(t *testing.T) {
	nodes := newNetwork(t, 1)
	m, next := nodes[0], buildNextRelease(t)
	m.editGenesis(`"voting_period": "30s"`, `"voting_period": "1s"`)
	m.editGenesis(`"expedited_voting_period": "15s"`, `"expedited_voting_period": "0.500s"`)
	nodes.start()
	m.run("tx clob place-order BTC-USD buy 1 19000 --from alice")

	feeder := m.trader(m.Home, devnet.FeederName)
	plan := upgrade.Plan{Name: "next", Height: m.height() + 60}
	proposal, err := gov.NewMsgSubmitProposal([]sdk.Msg{&upgrade.MsgSoftwareUpgrade{Authority: app.Authority(), Plan: plan}},
		sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 1_000_000)), feeder.Address(), "", "Upgrade", "To the next release", false)
	require.NoError(t, err)
	_, err = feeder.Do(m.ctx(), proposal, &gov.MsgVote{ProposalId: 1, Voter: feeder.Address(), Option: gov.OptionYes})
	require.NoError(t, err)

	m.reach(plan.Height - 30)
	alice, until := m.trader(m.Home, "alice"), m.height()+clob.ShortTermBlocks
	quote := (&sender{Trader: alice, random: newRandom(t)}).order(clob.ORDER_KIND_SHORT_TERM, 100)
	quote.Order.GoodTilHeight = until
	_, err = alice.Do(m.ctx(), quote)
	require.NoError(t, err)

	await(t, "the halt", func() error {
		_, err := os.Stat(filepath.Join(m.Home, "data", upgrade.UpgradeInfoFilename))
		return err
	})
	m.Stop()
	old := m.Binary
	m.Binary = next
	m.Launch("start")
	m.reach(plan.Height)
	m.requireShortTermOrdersFrom(m, plan.Height-1)
	m.Kill()
	nodes.start()
	params, err := m.api.Clob.Params(m.ctx(), &clob.QueryParamsRequest{})
	require.NoError(t, err)
	require.Equal(t, clob.DefaultParams().MaxStatefulOrders+1, params.Params.MaxStatefulOrders, "the migration ran once")
	nodes.requireAgreement(t)
	require.Contains(t, m.run("tx clob place-order BTC-USD sell 1 19000 --from bob"), "filled 1 at")

	m.Stop()
	m.Binary = old
	m.Launch("start")
	m.awaitLog("upgrade handler is missing for next")
}
