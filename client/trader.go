package client

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cosmos/cosmos-sdk/client/grpc/node"
	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/stream"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// TraderOptions are the settings of a Trader. The zero value trades subaccount 0 of the key.
type TraderOptions struct {
	// Owner is the subaccount's owner, if the key is one of its trading keys.
	Owner string
	// Subaccount is the subaccount's number.
	Subaccount uint32
	// ChainID is asked of the node if it is empty.
	ChainID string
	// GasPrices is what an ordinary transaction offers for each unit of gas, such as "0.01uclob". If it is
	// empty, that is the least that the node takes.
	GasPrices string
	// Gas is the limit of each ordinary transaction. With 0, each is simulated.
	Gas uint64
}

// Trader sends one key's transactions, and keeps its sequence. It is safe for concurrent use.
type Trader struct {
	*Account
	// Subaccount is the one that it trades.
	Subaccount exchange.SubaccountId

	client    *Client
	gas       uint64
	gasPrices sdk.DecCoins
	// sequence holds the next one. Whoever sends an ordinary transaction takes it out and puts it back.
	sequence chan uint64
	serial   atomic.Uint64
}

// NewTrader looks up the account of a key: an owner's, or a registered trading key.
func (c *Client) NewTrader(ctx context.Context, signer Signer, options TraderOptions) (*Trader, error) {
	address := sdk.AccAddress(signer.PubKey().Address()).String()
	t := &Trader{
		Subaccount: exchange.SubaccountId{Owner: cmp.Or(options.Owner, address), Number: options.Subaccount},
		client:     c, gas: options.Gas, sequence: make(chan uint64, 1),
	}
	err := t.Subaccount.Validate()
	if err != nil {
		return nil, err
	}
	if options.ChainID == "" {
		if options.ChainID, err = c.ChainID(ctx); err != nil {
			return nil, Typed(err)
		}
	}
	if options.GasPrices == "" {
		config, err := node.NewServiceClient(c.conn).Config(ctx, &node.ConfigRequest{})
		if err != nil {
			return nil, Typed(err)
		}
		options.GasPrices = config.MinimumGasPrice
	}
	if t.gasPrices, err = sdk.ParseDecCoins(options.GasPrices); err != nil {
		return nil, fmt.Errorf("gas prices %q: %w", options.GasPrices, err)
	}
	res, err := auth.NewQueryClient(c.conn).AccountInfo(ctx, &auth.QueryAccountInfoRequest{Address: address})
	if linkFailed(err) {
		return nil, Typed(err)
	} else if err != nil {
		return nil, fmt.Errorf("look up account %s, which exists once it has been funded or registered as a trading key: %w", address, Typed(err))
	}
	if t.Account, err = NewAccount(signer, options.ChainID, res.Info.AccountNumber); err != nil {
		return nil, err
	}
	t.sequence <- res.Info.Sequence
	// Far from the ids that people type and from an earlier run's, and exact in JavaScript.
	t.serial.Store(1<<40 + rand.Uint64N(1<<52))
	return t, nil
}

// Client returns the node that the trader talks to.
func (t *Trader) Client() *Client { return t.client }

// NextClientID returns a client id that the trader has not used.
func (t *Trader) NextClientID() uint64 { return t.serial.Add(1) }

// Topic returns the topic of the subaccount's orders, fills, positions and balances.
func (t *Trader) Topic() string {
	return stream.Topic{Channel: stream.Subaccount, Subaccount: t.Subaccount}.String()
}
