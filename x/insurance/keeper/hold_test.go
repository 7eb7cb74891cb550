package keeper_test

import (
	"context"
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/types"
)

func TestHeldRedemptionsHoldUpNoOtherFund(t *testing.T) {
	f, held := newFixture(t, 1000), true
	f.k.SetRedemptionHold(func(_ context.Context, fund, _ string) bool { return held && fund == ticker })
	for range types.MaxRedemptionsPerBlock {
		require.NoError(t, f.request(alice, math.NewInt(types.SharesPerUnit)))
	}
	_, err := f.msgs.CreateFund(f.ctx, &types.MsgCreateFund{Sender: bob.String(), Ticker: "ETH/USD", Amount: usdc(7)})
	require.NoError(t, err)
	_, err = f.msgs.RequestRedemption(f.ctx, &types.MsgRequestRedemption{Sender: bob.String(), Ticker: "ETH/USD", Denom: denom, Shares: math.NewInt(7 * types.SharesPerUnit)})
	require.NoError(t, err)

	f.blockAfter(delay)
	f.blockAfter(1)
	require.Equal(t, []int{-1000, 0}, []int{f.gain(alice), f.gain(bob)})
	held = false
	f.blockAfter(59)
	require.Equal(t, -1000+types.MaxRedemptionsPerBlock, f.gain(alice))
}
