package app

import (
	"encoding/binary"
	"time"

	"cosmossdk.io/core/header"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// From a start until the next commit BaseApp knows neither the height nor the
// time. The app keeps both in a store, which also survives rollback and state sync.
const lastBlockStore = "lastblock"

// lastBlockKey holds the height, the Unix seconds and the nanoseconds, big-endian.
var lastBlockKey = []byte{0}

func (app *App) recordBlock(ctx sdk.Context) {
	value := binary.BigEndian.AppendUint64(nil, uint64(ctx.BlockHeight()))
	value = binary.BigEndian.AppendUint64(value, uint64(ctx.BlockTime().Unix()))
	value = binary.BigEndian.AppendUint32(value, uint32(ctx.BlockTime().Nanosecond()))
	ctx.MultiStore().GetKVStore(app.keys[lastBlockStore]).Set(lastBlockKey, value)
}

// withLastBlock gives ctx the height and time of the block that wrote its state. It uses no gas.
func (app *App) withLastBlock(ctx sdk.Context) sdk.Context {
	value := ctx.MultiStore().GetKVStore(app.keys[lastBlockStore]).Get(lastBlockKey)
	if value == nil {
		return ctx
	}
	h := ctx.BlockHeader()
	h.Height = int64(binary.BigEndian.Uint64(value))
	h.Time = time.Unix(int64(binary.BigEndian.Uint64(value[8:])), int64(binary.BigEndian.Uint32(value[16:]))).UTC()
	return ctx.WithBlockHeader(h).WithHeaderInfo(header.Info{ChainID: h.ChainID, Height: h.Height, Time: h.Time})
}

// CheckContext returns the state that CheckTx sees, with the last block's height
// and time even just after a start. Do not call it while a block runs or commits.
func (app *App) CheckContext() sdk.Context {
	return app.withKnownHeight(app.GetContextForCheckTx(nil))
}

func (app *App) withKnownHeight(ctx sdk.Context) sdk.Context {
	if ctx.BlockHeight() == 0 {
		return app.withLastBlock(ctx)
	}
	return ctx
}
