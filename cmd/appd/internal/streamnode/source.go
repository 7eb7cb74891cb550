package streamnode

import (
	"context"
	"errors"
	"slices"
	"strings"

	coretypes "github.com/cometbft/cometbft/rpc/core/types"
	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/stream"
	clobkeeper "github.com/clobchain/clobchain/x/clob/keeper"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
	eventstypes "github.com/clobchain/clobchain/x/events/types"
	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
)

// source reads committed state for the streams, as a query does.
type source struct {
	app *app.App
	// comet is set before the node serves anything.
	comet client.CometRPC
}

func (s *source) Events(height int64) (eventstypes.List, int64, bool, error) {
	return s.app.EventsKeeper.Block(height)
}

func (s *source) Prices(height int64) (prices []stream.Price, found bool, err error) {
	ctx, err := s.app.CreateQueryContext(height, false)
	if errors.Is(err, sdkerrors.ErrInvalidHeight) {
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	for id, mark := range s.app.ExchangeKeeper.Marks(ctx) {
		prices = append(prices, stream.Price{MarketId: id, MarkPrice: mark.Nanoticks, Stale: mark.Stale})
	}
	return prices, true, nil
}

func (s *source) Market(id uint32, ticker string) (exchangetypes.Market, error) {
	ctx, err := s.app.CreateQueryContext(0, false)
	if err != nil {
		return exchangetypes.Market{}, err
	}
	res, err := exchangekeeper.NewQueryServer(s.app.ExchangeKeeper).Market(ctx, &exchangetypes.QueryMarketRequest{MarketId: id, Ticker: ticker})
	if status.Code(err) == codes.NotFound {
		err = stream.ErrMarketNotFound.Wrap(strings.TrimSuffix(status.Convert(err).Message(), ": "+exchangetypes.ErrMarketNotFound.Error()))
	}
	if err != nil {
		return exchangetypes.Market{}, err
	}
	return res.Market.Market, nil
}

func (s *source) Decimals(denom string) (int, error) {
	ctx, err := s.app.CreateQueryContext(0, false)
	if err != nil {
		return 0, err
	}
	m, _ := s.app.BankKeeper.GetDenomMetaData(ctx, denom)
	if decimals, usable := exchangetypes.DisplayDecimals(m); usable {
		return int(decimals), nil
	}
	return 0, nil
}

func (s *source) Subaccount(id exchangetypes.SubaccountId) (*stream.Update, error) {
	ctx, err := s.app.CreateQueryContext(0, false)
	if err != nil {
		return nil, err
	}
	// As a gRPC call, the query keeps its height if a commit overtakes it.
	call := context.WithValue(metadata.NewIncomingContext(context.Background(), metadata.MD{}), sdk.SdkContextKey, ctx)
	live, err := clobkeeper.NewQueryServer(s.app.ClobKeeper).Orders(call, &clobtypes.QueryOrdersRequest{Owner: id.Owner, SubaccountNumber: id.Number})
	if err != nil {
		return nil, err
	}
	account := s.app.ExchangeKeeper.Subaccount(ctx, id)
	return &stream.Update{Cursor: ctx.BlockHeight(), Time: ctx.BlockTime().Unix(), Snapshot: true, Subaccount: &account, Orders: live.Orders}, nil
}

// Results reads CometBFT's stores, which have a block and its results before the app commits it.
func (s *source) Results(height int64) (func(hash []byte) *sdk.TxResponse, error) {
	if s.comet == nil {
		return nil, errors.New("this node runs without CometBFT, and has no blocks")
	}
	block, blockErr := s.comet.Block(context.Background(), &height)
	results, err := s.comet.BlockResults(context.Background(), &height)
	if err = errors.Join(blockErr, err); err != nil || block.Block == nil {
		return nil, stream.ErrCursorTooOld.Wrapf("this node does not have block %d and its results (%v)", height, err)
	}
	indexes := make(map[string]int, len(block.Block.Txs))
	for i, tx := range slices.Backward(block.Block.Txs) { // of two copies, the first is the one that ran
		indexes[string(tx.Hash())] = i
	}
	return func(hash []byte) *sdk.TxResponse {
		i, ok := indexes[string(hash)]
		if !ok {
			return nil
		}
		return sdk.NewResponseResultTx(&coretypes.ResultTx{Hash: hash, Height: height, TxResult: *results.TxsResults[i]}, nil, "")
	}, nil
}
