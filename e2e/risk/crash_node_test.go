package risk_test

import (
	"syscall"
	"testing"
	"time"

	"cosmossdk.io/log"
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	tu "github.com/clobchain/clobchain/testutil"
)

// timedApp is one app with a node's database and cache, whose commits wait for the disk.
type timedApp struct {
	*app.App
	t         testing.TB
	sequences map[string]uint64
}

// cost is that of a block, from FinalizeBlock through Commit.
type cost struct {
	// cpu is the whole process's, with the garbage collector and the database's compactions.
	wall, cpu time.Duration
}

func startTimedApp(t testing.TB, genesis []byte) *timedApp {
	t.Helper()
	home, settings := t.TempDir(), nodeconfig.App()
	db, err := appdb.Open(home)
	require.NoError(t, err)
	a, err := app.New(log.NewNopLogger(), db, app.Config{Home: home}, baseapp.SetChainID(tu.ChainID),
		baseapp.SetIAVLCacheSize(int(settings.IAVLCacheSize)), baseapp.SetIAVLDisableFastNode(settings.IAVLDisableFastNode),
		baseapp.SetIndexEvents(settings.IndexEvents))
	require.NoError(t, err)
	params := app.DefaultConsensusParams().ToProto()
	_, err = a.InitChain(&abci.RequestInitChain{ChainId: tu.ChainID, Time: genesisTime, InitialHeight: 1, ConsensusParams: &params, AppStateBytes: genesis})
	require.NoError(t, err)
	timed := &timedApp{App: a, t: t, sequences: map[string]uint64{}}
	timed.block()
	return timed
}

func (a *timedApp) sign(signer tu.Account, gas uint64, msg sdk.Msg) []byte {
	a.t.Helper()
	account, err := client.NewAccount(signer.Key, tu.ChainID, a.AccountKeeper.GetAccount(a.ctx(), signer.Address).GetAccountNumber())
	require.NoError(a.t, err)
	tx, err := account.Sign(a.sequences[signer.Name], gas, nil, msg)
	require.NoError(a.t, err)
	a.sequences[signer.Name]++
	return tx
}

// block commits transactions that must all succeed.
func (a *timedApp) block(txs ...[]byte) cost {
	a.t.Helper()
	height := a.LastBlockHeight() + 1
	start, startCPU := time.Now(), a.cpuTime()
	res, err := a.FinalizeBlock(&abci.RequestFinalizeBlock{Txs: txs, Height: height, Time: genesisTime.Add(time.Duration(height) * nodeconfig.BlockTime)})
	require.NoError(a.t, err)
	_, err = a.Commit()
	spent := cost{time.Since(start), a.cpuTime() - startCPU}
	require.NoError(a.t, err)
	for _, result := range res.TxResults {
		require.Zero(a.t, result.Code, result.Log)
	}
	return spent
}

func (a *timedApp) cpuTime() time.Duration {
	var usage syscall.Rusage
	require.NoError(a.t, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func (a *timedApp) ctx() sdk.Context {
	a.t.Helper()
	ctx, err := a.CreateQueryContext(0, false)
	require.NoError(a.t, err)
	return ctx
}
