package client_test

import (
	"errors"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func TestParseCoin(t *testing.T) {
	denoms := client.Denoms{{Base: "uusdc", Symbol: "USDC", Decimals: 6}, {Base: "aeth", Symbol: "ETH", Decimals: 18}}
	for text, want := range map[string]string{
		"100usdc": "100000000uusdc", "100 USDC": "100000000uusdc", "100000000uusdc": "100000000uusdc",
		"20.5eth": "20500000000000000000aeth", "7ibc/AB12": "7ibc/AB12",
	} {
		coin, err := denoms.ParseCoin(text)
		require.NoError(t, err, text)
		require.Equal(t, want, coin.String())
	}
	for text, want := range map[string]string{
		"100": "such as 100usdc", "usdc": "such as 100usdc", "1,000usdc": "ambiguous", "0usdc": "above 0", "-1usdc": "above 0",
		"0.5uusdc": "not a whole number", "0.0000001usdc": "more than 6 decimal places",
	} {
		_, err := denoms.ParseCoin(text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestFindListsTheNearestTickersFirst(t *testing.T) {
	markets := client.Markets{{Market: exchange.Market{Id: 1, Ticker: "BTC-USD"}}, {Market: exchange.Market{Id: 2, Ticker: "ETH-USD"}}}
	m, err := markets.Find("eth-usd")
	require.NoError(t, err)
	require.EqualValues(t, 2, m.Market.Id)
	_, err = markets.Find("ethusd")
	require.ErrorIs(t, err, exchange.ErrMarketNotFound)
	require.ErrorContains(t, err, "ETH-USD, BTC-USD")
}

func TestRefusalsKeepTheirType(t *testing.T) {
	err := client.TxError(&sdk.TxResponse{Codespace: clob.ModuleName, Code: clob.ErrRateLimited.ABCICode(), RawLog: "slow down"})
	require.ErrorIs(t, err, clob.ErrRateLimited)
	require.EqualError(t, err, "slow down")
	require.Error(t, client.TxError(&sdk.TxResponse{Codespace: "newer", Code: 7}))

	err = client.Typed(errors.New("rpc error: code = Unknown desc = size 0: invalid size [a/b.go:12] with gas used: '5': unknown request"))
	require.ErrorIs(t, err, clob.ErrInvalidSize)
	require.NotErrorIs(t, err, clob.ErrInvalidPrice)
	require.EqualError(t, err, "size 0: invalid size")

	err = client.Typed(errors.New("rpc error: code = Unknown desc = no tiers: invalid fee discount schedule"))
	require.ErrorIs(t, err, incentives.ErrInvalidSchedule)
}

func TestFindTakesTheNewestMarketOfATicker(t *testing.T) {
	markets := client.Markets{
		{Market: exchange.Market{Id: 1, Ticker: "SOL-USD"}}, {Market: exchange.Market{Id: 2, Ticker: "BTC-USD"}}, {Market: exchange.Market{Id: 3, Ticker: "SOL-USD"}},
	}
	found, err := markets.Find("sol-usd")
	require.NoError(t, err)
	require.EqualValues(t, 3, found.Market.Id)
	_, err = markets.Find("SOL")
	require.EqualError(t, err, `there is no market "SOL"; the nearest are SOL-USD, BTC-USD`)
}
