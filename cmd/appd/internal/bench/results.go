package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/client/grpc/cmtservice"

	"github.com/clobchain/clobchain/internal/devnet"
)

// blockResults returns a block's transactions with their codes and replies. Only CometBFT's RPC has the
// latter, and its own client would parse each once for every level of its nesting, on cores that the node needs.
func (r *nodeRun) blockResults(ctx context.Context, height int64) ([][]byte, []abci.ExecTxResult, error) {
	block, err := r.blocks.GetBlockByHeight(ctx, &cmtservice.GetBlockByHeightRequest{Height: height})
	var outcome struct {
		Results []struct {
			Code uint32
			Data []byte
		} `json:"txs_results"`
	}
	if err := cmp.Or(err, r.get(ctx, "block_results", height, &outcome)); err != nil {
		return nil, nil, err
	}
	txs := block.SdkBlock.Data.Txs
	if len(outcome.Results) != len(txs) {
		return nil, nil, fmt.Errorf("it has %d transactions and %d results", len(txs), len(outcome.Results))
	}
	results := make([]abci.ExecTxResult, len(txs))
	for i, result := range outcome.Results {
		results[i].Code, results[i].Data = result.Code, result.Data
	}
	return txs, results, nil
}

func (n *runningNode) get(ctx context.Context, method string, height int64, result any) error {
	url := fmt.Sprintf("http://%s/%s?height=%d", n.settings.Address(devnet.RPCPort), method, height)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	reply := struct{ Result, Error any }{Result: result}
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil || reply.Error == nil {
		return err
	}
	return fmt.Errorf("%s: %v", method, reply.Error)
}
