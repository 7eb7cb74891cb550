// Package simulate gives a devnet its made-up prices and quotes.
package simulate

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"time"

	"cosmossdk.io/log"
	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/query"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	gogogrpc "github.com/cosmos/gogoproto/grpc"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/sending"
	"github.com/clobchain/clobchain/units"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	// WalkPpm is the largest step of a devnet's walk.
	WalkPpm = 200

	walkInterval = time.Second
	walkDigits   = 6
	maxSymbols   = 256
	gasPerReport = 200_000
	gasPerSymbol = 30_000
)

// Walk reports every known symbol's price once a second, a random step from where it stands.
type Walk struct {
	Conn    gogogrpc.ClientConn
	Feeder  client.Signer
	ChainID string
	// GasPrices is what the node asks for.
	GasPrices sdk.DecCoins
	// StepPpm is the largest step. With 0, prices only stay fresh.
	StepPpm int64
}

// Run walks until ctx ends.
func (w Walk) Run(ctx context.Context, logger log.Logger) {
	var reported string
	for {
		err := w.report(ctx)
		// A wrong sequence is an earlier report that still waits, the walk's or a person's.
		overtaken := errors.Is(err, sdkerrors.ErrWrongSequence) || errors.Is(err, sdkerrors.ErrTxInMempoolCache)
		if err != nil && !overtaken && ctx.Err() == nil && err.Error() != reported {
			reported = err.Error()
			logger.Warn("the simulated prices could not be set", "err", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(walkInterval):
		}
	}
}

// report signs with the sequence that it read before the prices. If a person sets a price with the same
// key meanwhile, that sequence is spent, so the walk never undoes a price that it has not seen.
func (w Walk) report(ctx context.Context) error {
	node, feeder := client.New(w.Conn), sdk.AccAddress(w.Feeder.PubKey().Address()).String()
	info, err := auth.NewQueryClient(w.Conn).AccountInfo(ctx, &auth.QueryAccountInfoRequest{Address: feeder})
	if err != nil {
		return err
	}
	now, err := node.Oracle.Prices(ctx, &oracle.QueryPricesRequest{Pagination: &query.PageRequest{Limit: maxSymbols}})
	if err != nil {
		return err
	}
	msg := &oracle.MsgSetPrices{Sender: feeder}
	for _, p := range now.Prices {
		next := oracle.SymbolPrice{Symbol: p.Symbol, Price: step(p.Price, rand.Int64N(2*w.StepPpm+1)-w.StepPpm)}
		if next.Validate() != nil {
			next.Price = p.Price
		}
		msg.Prices = append(msg.Prices, next)
	}
	account, err := client.NewAccount(w.Feeder, w.ChainID, info.Info.AccountNumber)
	if err != nil {
		return err
	}
	gas := gasPerReport + gasPerSymbol*uint64(len(msg.Prices))
	signed, err := account.Sign(info.Info.Sequence, gas, sending.Fee(w.GasPrices, gas), msg)
	if err != nil {
		return err
	}
	_, err = node.Broadcast(ctx, signed)
	return err
}

// step moves a price by ppm, cut short so that it changes only the first digits.
func step(price math.LegacyDec, ppm int64) math.LegacyDec {
	atoms := price.BigInt()
	unit := units.Pow10(max(len(atoms.String())-walkDigits, 0)).BigInt()
	move := new(big.Int).Mul(atoms, big.NewInt(ppm))
	move.Quo(move, big.NewInt(units.OneMillion)).Quo(move, unit).Mul(move, unit)
	return math.LegacyNewDecFromBigIntWithPrec(atoms.Add(atoms, move), math.LegacyPrecision)
}
