// Package keeper collects each block's event list, and keeps it outside the consensus state.
package keeper

import (
	"context"
	"encoding/binary"
	"errors"

	storetypes "cosmossdk.io/store/types"
	dbm "github.com/cosmos/cosmos-db"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/x/events/types"
)

// DefaultKeepBlocks is how many blocks' lists a node keeps unless it is told otherwise.
const DefaultKeepBlocks = 200_000

// pruneBatch is the most lists that a block deletes, so that a lowered setting is caught up with gently.
const pruneBatch = 100

var (
	be = binary.BigEndian
	// In the transient store each part of the list is under its 8-byte position, and their number under this key.
	keyParts = []byte("parts")
	// In the database each list is under its 8-byte height, and the oldest kept height under this key.
	keyOldest = []byte("oldest")
)

// Keeper is the events module.
type Keeper struct {
	transientKey storetypes.StoreKey
	db           dbm.DB
	keepBlocks   int64
}

// NewKeeper returns the module. It keeps the lists of the last keepBlocks blocks in db, or all if that is negative.
func NewKeeper(transientKey storetypes.StoreKey, db dbm.DB, keepBlocks int64) *Keeper {
	return &Keeper{transientKey: transientKey, db: db, keepBlocks: keepBlocks}
}

// Append encodes an event onto a list.
func (*Keeper) Append(list []byte, event proto.Message) []byte { return types.List(list).Append(event) }

// Record adds a list to the block's, and takes it over. It goes through the transient store, so it is
// dropped with a transaction that fails.
func (k *Keeper) Record(ctx context.Context, list []byte) {
	if len(list) == 0 {
		return
	}
	store := sdk.UnwrapSDKContext(ctx).TransientStore(k.transientKey)
	parts := number(store.Get(keyParts))
	store.Set(encode(parts), list)
	store.Set(keyParts, encode(parts+1))
}

// Emit adds one event to the block's list, and emits it as a typed ABCI event.
func (k *Keeper) Emit(ctx context.Context, event proto.Message) error {
	k.Record(ctx, k.Append(nil, event))
	return sdk.UnwrapSDKContext(ctx).EventManager().EmitTypedEvent(event)
}

// EndBlock stores the block's list. It must be the last EndBlock. That is before the commit, so no
// committed block lacks its list; a block that is run again overwrites its own.
func (k *Keeper) EndBlock(ctx sdk.Context) error {
	store := ctx.TransientStore(k.transientKey)
	var parts [][]byte
	for part := range number(store.Get(keyParts)) {
		parts = append(parts, store.Get(encode(part)))
	}
	count(parts)
	value := pack(ctx.BlockTime().Unix(), parts)
	return errors.Join(k.db.Set(encode(ctx.BlockHeight()), value), k.prune(ctx.BlockHeight()))
}

func (k *Keeper) prune(height int64) error {
	stored, err := k.db.Get(keyOldest)
	if err != nil {
		return err
	}
	oldest := number(stored)
	if oldest == 0 || oldest > height {
		return k.db.Set(keyOldest, encode(height))
	}
	if k.keepBlocks < 0 || oldest > height-k.keepBlocks {
		return nil
	}
	for end := min(oldest+pruneBatch, height-k.keepBlocks+1); oldest < end; oldest++ {
		if err := k.db.Delete(encode(oldest)); err != nil {
			return err
		}
	}
	return k.db.Set(keyOldest, encode(oldest))
}

// Block returns a block's list and time, and whether this node has them. The caller sees to it that the
// block is committed.
func (k *Keeper) Block(height int64) (list types.List, time int64, found bool, err error) {
	value, err := k.db.Get(encode(height))
	if err != nil || value == nil {
		return nil, 0, false, err
	}
	list, time, err = unpack(value)
	return list, time, err == nil, err
}

func encode(n int64) []byte { return be.AppendUint64(nil, uint64(n)) }

func number(value []byte) int64 {
	if value == nil {
		return 0
	}
	return int64(be.Uint64(value))
}
