// Package faucet gives away a devnet's tokens.
package faucet

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"

	"cosmossdk.io/math"
	sdkclient "github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"golang.org/x/time/rate"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Path answers a GET with what the faucet gives, and a POST of {"address": ...} by sending that.
const Path = "/clobchain/devnet/v1/faucet"

const (
	maxRequestBytes = 1024
	grantsPerSecond = 1
	grantBurst      = 5
)

var grant = sdk.NewCoins(
	sdk.NewCoin(devnet.USDC, math.NewIntWithDecimal(10_000, 6)),
	sdk.NewCoin(devnet.ETH, math.NewIntWithDecimal(5, 18)),
	sdk.NewCoin(chain.StakingDenom, math.NewIntWithDecimal(100, 6)),
)

type reply struct {
	Coins sdk.Coins `json:"coins,omitempty"`
	// Hash is that of the transaction, which has yet to reach a block.
	Hash    string `json:"txhash,omitempty"`
	Message string `json:"message,omitempty"`
}

type faucet struct {
	node   sdkclient.Context
	grants *rate.Limiter

	mu     sync.Mutex
	trader *client.Trader
}

// Handler returns the faucet, or nil unless the node is a devnet's first, whose home has the faucet's key.
func Handler(node sdkclient.Context) http.Handler {
	if _, err := devnet.ReadSettings(node.HomeDir); err != nil || node.ChainID != devnet.ChainID {
		return nil
	}
	if _, err := node.Keyring.Key(devnet.FaucetName); err != nil {
		return nil
	}
	return http.NewCrossOriginProtection().Handler(&faucet{node: node, grants: rate.NewLimiter(grantsPerSecond, grantBurst)})
}

func (f *faucet) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	status, answer := http.StatusOK, reply{Coins: grant}
	if r.Method == http.MethodPost {
		var err error
		if answer.Hash, status, err = f.serveGrant(w, r); err != nil {
			answer = reply{Message: err.Error()}
		}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(answer) // fails only if the caller has gone
}

func (f *faucet) serveGrant(w http.ResponseWriter, r *http.Request) (hash string, status int, err error) {
	var request struct{ Address string }
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequestBytes)).Decode(&request); err != nil {
		return "", http.StatusBadRequest, fmt.Errorf(`send {"address": "clob1..."} in at most %d bytes: %w`, maxRequestBytes, err)
	}
	if err := exchange.ValidateAddress(request.Address); err != nil {
		return "", http.StatusBadRequest, err
	}
	if !f.grants.Allow() {
		return "", http.StatusTooManyRequests, errors.New("the faucet pays once a second: try again")
	}
	if hash, err = f.pay(r.Context(), request.Address); err != nil {
		return "", http.StatusServiceUnavailable, fmt.Errorf("the key %q could not pay: %w", devnet.FaucetName, err)
	}
	return hash, http.StatusOK, nil
}

func (f *faucet) pay(ctx context.Context, to string) (hash string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.trader == nil {
		key, err := client.KeyringSigner(f.node.Keyring, devnet.FaucetName)
		if err != nil {
			return "", err
		}
		if f.trader, err = client.New(f.node).NewTrader(ctx, key, client.TraderOptions{}); err != nil {
			return "", err
		}
	}
	pending, err := f.trader.Submit(ctx, &bank.MsgSend{FromAddress: f.trader.Address(), ToAddress: to, Amount: grant})
	if err != nil {
		return "", err
	}
	return pending.Hash, nil
}
