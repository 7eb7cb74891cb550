package bench

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"time"

	"cosmossdk.io/log"
	"cosmossdk.io/store/metrics"
	"cosmossdk.io/store/rootmulti"
	storetypes "cosmossdk.io/store/types"
	dbm "github.com/cosmos/cosmos-db"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	floorRepeats             = 2000
	floorKeys, floorPerBlock = 100_000, 5000
	floorValueBytes          = 1_600_000
)

// floorResult is what this machine takes for the work that no Cosmos chain can avoid.
type floorResult struct {
	SignatureUs  float64 `json:"signature_us"`
	KeyUs        float64 `json:"key_write_us"`
	LargeValueMs float64 `json:"large_value_ms"`
	EventUs      float64 `json:"typed_event_us"`
}

func measureFloor() (result floorResult, err error) {
	signer, message := key(0), make([]byte, 200)
	public, signature := signer.PubKey(), must.Get(signer.Sign(message))
	result.SignatureUs = microsEach(floorRepeats, func(int) { public.VerifySignature(message, signature) })
	event := &clob.EventCancelScheduled{CancelTime: 1}
	result.EventUs = microsEach(floorRepeats, func(int) { must.Get(sdk.TypedEventToEvent(event)) })

	dir, err := os.MkdirTemp("", "clobchain-bench-")
	if err != nil {
		return result, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	db, err := dbm.NewDB("floor", dbm.PebbleDBBackend, dir)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	stores, name := rootmulti.NewStore(db, log.NewNopLogger(), metrics.NewNoOpMetrics()), storetypes.NewKVStoreKey("floor")
	stores.SetIAVLDisableFastNode(true)
	stores.MountStoreWithDB(name, storetypes.StoreTypeIAVL, nil)
	if err := stores.LoadLatestVersion(); err != nil {
		return result, err
	}
	write := func(i int, value []byte, commit bool) {
		hash := sha256.Sum256(fmt.Append(nil, i))
		if stores.GetKVStore(name).Set(hash[:], value); commit {
			stores.Commit()
		}
	}
	result.KeyUs = microsEach(floorKeys, func(i int) { write(i, message, (i+1)%floorPerBlock == 0) })
	large, random := make([]byte, floorValueBytes), splitMix(1)
	for i := range large {
		large[i] = byte(random.below(256))
	}
	result.LargeValueMs = round(microsEach(20, func(i int) { write(i, large, true) }) / 1000)
	return result, nil
}

func microsEach(times int, work func(int)) float64 {
	start := time.Now()
	for i := range times {
		work(i)
	}
	return round(float64(time.Since(start).Microseconds()) / float64(times))
}
