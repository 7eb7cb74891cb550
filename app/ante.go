package app

import (
	errorsmod "cosmossdk.io/errors"
	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/x/auth/ante"
	"github.com/cosmos/cosmos-sdk/x/authz"
	govv1 "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	ibcante "github.com/cosmos/ibc-go/v10/modules/core/ante"

	"github.com/clobchain/clobchain/app/internal/sigs"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
)

// MaxMsgNesting is how many authz executions and proposals may be wrapped around a message.
const MaxMsgNesting = 3

func (app *App) newAnteHandler(verifier *sigs.Verifier) sdk.AnteHandler {
	accounts := anteAccounts{app.AccountKeeper}
	return sdk.ChainAnteDecorators(
		// First, because at height 0 the SDK meters no gas and checks signatures against account number 0.
		anteStep(func(ctx sdk.Context, _ sdk.Tx, _ bool) (sdk.Context, error) { return app.withKnownHeight(ctx), nil }),
		ante.NewSetUpContextDecorator(),
		anteStep(limitSimulationGas),
		ante.NewExtensionOptionsDecorator(nil),
		anteStep(limitMessages),
		anteStep(refuseShortTerm),
		ante.NewValidateBasicDecorator(),
		ante.NewTxTimeoutHeightDecorator(),
		anteStep(rememberReads),
		ante.NewValidateMemoDecorator(accounts),
		ante.NewConsumeGasForTxSizeDecorator(accounts),
		ante.NewDeductFeeDecorator(accounts, app.BankKeeper, nil, nil),
		ante.NewSetPubKeyDecorator(accounts),
		ante.NewValidateSigCountDecorator(accounts),
		ante.NewSigGasConsumeDecorator(accounts, sigs.ConsumeGas),
		ante.NewSigVerificationDecorator(verifier.Accounts(accounts), app.encoding.TxConfig.SignModeHandler()),
		ante.NewIncrementSequenceDecorator(accounts),
		anteStep(requireSpareGas),
		ibcante.NewRedundantRelayDecorator(app.IBCKeeper),
		anteStep(app.admitOrdinary),
	)
}

// anteStep is a decorator that has nothing to do after the rest of the chain.
type anteStep func(ctx sdk.Context, tx sdk.Tx, simulate bool) (sdk.Context, error)

func (step anteStep) AnteHandle(ctx sdk.Context, tx sdk.Tx, simulate bool, next sdk.AnteHandler) (sdk.Context, error) {
	ctx, err := step(ctx, tx, simulate)
	if err != nil {
		return ctx, err
	}
	return next(ctx, tx, simulate)
}

// limitSimulationGas bounds a simulation, which is free and which the next block waits for.
func limitSimulationGas(ctx sdk.Context, _ sdk.Tx, simulate bool) (sdk.Context, error) {
	if !simulate {
		return ctx, nil
	}
	limit := storetypes.Gas(BlockMaxGas)
	if block := ctx.ConsensusParams().Block; block != nil && block.MaxGas > 0 {
		limit = storetypes.Gas(block.MaxGas)
	}
	return ctx.WithGasMeter(storetypes.NewGasMeter(limit)), nil
}

// spareGasPerFeeCoin is more than the gas for moving one coin of a fee varies with the two balances.
const spareGasPerFeeCoin = 8_000

// requireSpareGas keeps a transaction out of the mempool if its gas barely covers the ante chain.
// In a block the balances differ, so it could run out there and take its room without paying.
func requireSpareGas(ctx sdk.Context, tx sdk.Tx, simulate bool) (sdk.Context, error) {
	if simulate || !ctx.IsCheckTx() {
		return ctx, nil
	}
	meter, spare := ctx.GasMeter(), spareGasPerFeeCoin*uint64(len(tx.(sdk.FeeTx).GetFee()))
	if meter.GasRemaining() < spare {
		return ctx, sdkerrors.ErrOutOfGas.Wrapf("a gas limit of %d leaves too little for the messages: give at least %d, or simulate the transaction",
			meter.Limit(), meter.GasConsumed()+spare)
	}
	return ctx, nil
}

func limitMessages(ctx sdk.Context, tx sdk.Tx, _ bool) (sdk.Context, error) {
	actions, err := countActions(tx.GetMsgs(), 0)
	if err != nil {
		return ctx, err
	}
	return ctx, clobtypes.ValidateActionCount(actions)
}

// countActions adds up the order actions of msgs and of what they wrap, and refuses deep nesting.
func countActions(msgs []sdk.Msg, depth int) (actions int, err error) {
	if depth > MaxMsgNesting {
		return 0, errorsmod.Wrapf(sdkerrors.ErrInvalidRequest,
			"a message is wrapped in more than %d authz executions or proposals", MaxMsgNesting)
	}
	for _, msg := range msgs {
		var inner []sdk.Msg
		switch msg := msg.(type) {
		case clobtypes.OrderMsg:
			actions += msg.Actions()
			continue
		case *authz.MsgExec:
			inner, err = msg.GetMessages()
		case *govv1.MsgSubmitProposal:
			inner, err = msg.GetMsgs()
		default:
			continue
		}
		if err != nil {
			return 0, err
		}
		wrapped, err := countActions(inner, depth+1)
		if err != nil {
			return 0, err
		}
		actions += wrapped
	}
	return actions, nil
}
