package client

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/tx"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

const (
	// A transaction can cost more in its block than it did in simulation, when the state has moved.
	gasAdjustmentPercent = 160
	sequenceAttempts     = 3
)

var expectedSequence = regexp.MustCompile(`account sequence mismatch, expected (\d+)`)

// TraderOptions are the settings of a Trader. The zero value suits a node that asks for no fee.
type TraderOptions struct {
	// ChainID is asked of the node if it is empty.
	ChainID string
	// GasPrices is what an ordinary transaction offers for each unit of gas, such as "0.01uclob".
	GasPrices string
	// Gas is the limit of each ordinary transaction. With 0, each is simulated.
	Gas uint64
}

// Trader sends one key's transactions, and keeps its sequence. It is safe for concurrent use.
type Trader struct {
	*Account
	client    *Client
	gas       uint64
	gasPrices sdk.DecCoins

	mu       sync.Mutex
	sequence uint64
}

// NewTrader looks up the account of a key: an owner's, or a registered trading key.
func (c *Client) NewTrader(ctx context.Context, signer Signer, options TraderOptions) (*Trader, error) {
	prices, err := sdk.ParseDecCoins(options.GasPrices)
	if err != nil {
		return nil, fmt.Errorf("gas prices %q: %w", options.GasPrices, err)
	}
	if options.ChainID == "" {
		if options.ChainID, err = c.ChainID(ctx); err != nil {
			return nil, err
		}
	}
	address := sdk.AccAddress(signer.PubKey().Address()).String()
	res, err := auth.NewQueryClient(c.conn).AccountInfo(ctx, &auth.QueryAccountInfoRequest{Address: address})
	if err != nil {
		return nil, fmt.Errorf("look up account %s, which exists once it has been funded or registered as a trading key: %w", address, err)
	}
	account, err := NewAccount(signer, options.ChainID, res.Info.AccountNumber)
	if err != nil {
		return nil, err
	}
	return &Trader{Account: account, client: c, gas: options.Gas, gasPrices: prices, sequence: res.Info.Sequence}, nil
}

// Do sends messages in one transaction and waits for its block.
func (t *Trader) Do(ctx context.Context, msgs ...sdk.Msg) (*Result, error) {
	hash, err := t.Send(ctx, msgs...)
	if err != nil {
		return nil, err
	}
	return t.client.Wait(ctx, hash)
}

// Send sends messages in one transaction, in the lane that they belong to. It returns the transaction's
// hash once the node has accepted it. A program that knows the height saves a query with SignShortTerm
// and Client.Broadcast.
func (t *Trader) Send(ctx context.Context, msgs ...sdk.Msg) (hash string, err error) {
	if !slices.ContainsFunc(msgs, clob.IsShortTerm) {
		return t.sendOrdinary(ctx, msgs)
	}
	head, err := t.client.Head(ctx)
	if err != nil {
		return "", err
	}
	signed, err := t.SignShortTerm(head.Height+clob.DefaultShortTermBlocks, msgs...)
	if err != nil {
		return "", err
	}
	return t.client.Broadcast(ctx, signed)
}

// sendOrdinary tries again only after a refusal for the sequence, when nothing can have run.
func (t *Trader) sendOrdinary(ctx context.Context, msgs []sdk.Msg) (hash string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for range sequenceAttempts {
		if hash, err = t.sendOnce(ctx, msgs); err == nil {
			t.sequence++
			return hash, nil
		}
		expected := expectedSequence.FindStringSubmatch(err.Error())
		if expected == nil || !errors.Is(err, sdkerrors.ErrWrongSequence) {
			break
		}
		t.sequence, _ = strconv.ParseUint(expected[1], 10, 64) // the node printed a uint64
	}
	return hash, err
}

func (t *Trader) sendOnce(ctx context.Context, msgs []sdk.Msg) (string, error) {
	gas := t.gas
	if gas == 0 {
		// With a fee, so that the gas for paying it is counted.
		trial, err := t.Sign(t.sequence, 0, Fee(t.gasPrices, 1), msgs...)
		if err != nil {
			return "", err
		}
		res, err := tx.NewServiceClient(t.client.conn).Simulate(ctx, &tx.SimulateRequest{TxBytes: trial})
		if err != nil {
			return "", Typed(err)
		}
		gas = res.GasInfo.GasUsed * gasAdjustmentPercent / 100
	}
	signed, err := t.Sign(t.sequence, gas, Fee(t.gasPrices, gas), msgs...)
	if err != nil {
		return "", err
	}
	return t.client.Broadcast(ctx, signed)
}

// Fee returns what an amount of gas costs at these prices, rounded up.
func Fee(prices sdk.DecCoins, gas uint64) (fee sdk.Coins) {
	for _, price := range prices {
		fee = fee.Add(sdk.NewCoin(price.Denom, price.Amount.MulInt(math.NewIntFromUint64(gas)).Ceil().TruncateInt()))
	}
	return fee
}
