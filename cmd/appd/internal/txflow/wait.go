package txflow

import (
	"context"
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

const (
	waitLimit    = 90 * time.Second
	pollInterval = 40 * time.Millisecond
)

// wait returns the result of the transaction with this hash, once it is in a committed block.
func wait(ctx context.Context, clientCtx client.Context, hash string) (*sdk.TxResponse, error) {
	id, err := hex.DecodeString(hash)
	if err != nil {
		return nil, fmt.Errorf("%q is not a transaction hash: %w", hash, err)
	}
	node, err := clientCtx.GetNode()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, waitLimit)
	defer cancel()
	for {
		res, err := node.Tx(ctx, id, false)
		if err == nil {
			return sdk.NewResponseResultTx(res, nil, ""), nil
		}
		if ctx.Err() != nil {
			return nil, fmt.Errorf("transaction %s was sent, but is in no block after %s: check with \"appd query tx %[1]s\" before sending it again", hash, waitLimit)
		}
		// The cause is kept short: the sender must not take this for a transaction that was never sent.
		if !strings.Contains(err.Error(), "not found") {
			return nil, fmt.Errorf("transaction %s was sent, but the node went away or does not index transactions: check with \"appd query tx %[1]s\" before sending it again", hash)
		}
		time.Sleep(pollInterval)
	}
}
