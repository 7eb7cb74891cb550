package base

import (
	"context"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
)

// Now returns the block's time, in Unix seconds.
func Now(ctx context.Context) int64 { return sdk.UnwrapSDKContext(ctx).BlockTime().Unix() }

// Values reads a whole map, in the order of its keys. No block step may do that.
func Values[K, V any](ctx context.Context, m collections.Map[K, V]) []V {
	return must.Get(must.Get(m.Iterate(ctx, nil)).Values())
}
