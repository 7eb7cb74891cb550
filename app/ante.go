package app

import (
	errorsmod "cosmossdk.io/errors"
	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/x/auth/ante"
	"github.com/cosmos/cosmos-sdk/x/authz"
	govv1 "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
)

// MaxMsgNesting is how many authz executions and proposals may be wrapped around a message.
const MaxMsgNesting = 3

func (app *App) newAnteHandler() sdk.AnteHandler {
	return sdk.ChainAnteDecorators(
		// First, because at height 0 the SDK meters no gas and checks signatures against account number 0.
		anteStep(func(ctx sdk.Context, _ sdk.Tx, _ bool) (sdk.Context, error) { return app.withKnownHeight(ctx), nil }),
		ante.NewSetUpContextDecorator(),
		anteStep(limitSimulationGas),
		ante.NewExtensionOptionsDecorator(nil),
		anteStep(limitNesting),
		ante.NewValidateBasicDecorator(),
		ante.NewTxTimeoutHeightDecorator(),
		ante.NewValidateMemoDecorator(app.AccountKeeper),
		ante.NewConsumeGasForTxSizeDecorator(app.AccountKeeper),
		ante.NewDeductFeeDecorator(app.AccountKeeper, app.BankKeeper, nil, nil),
		ante.NewSetPubKeyDecorator(app.AccountKeeper),
		ante.NewValidateSigCountDecorator(app.AccountKeeper),
		ante.NewSigGasConsumeDecorator(app.AccountKeeper, ante.DefaultSigVerificationGasConsumer),
		ante.NewSigVerificationDecorator(app.AccountKeeper, app.encoding.TxConfig.SignModeHandler()),
		ante.NewIncrementSequenceDecorator(app.AccountKeeper),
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

func limitNesting(ctx sdk.Context, tx sdk.Tx, _ bool) (sdk.Context, error) {
	return ctx, checkNesting(tx.GetMsgs(), 0)
}

func checkNesting(msgs []sdk.Msg, depth int) error {
	if depth > MaxMsgNesting {
		return errorsmod.Wrapf(sdkerrors.ErrInvalidRequest,
			"a message is wrapped in more than %d authz executions or proposals", MaxMsgNesting)
	}
	for _, msg := range msgs {
		var inner []sdk.Msg
		var err error
		switch msg := msg.(type) {
		case *authz.MsgExec:
			inner, err = msg.GetMessages()
		case *govv1.MsgSubmitProposal:
			inner, err = msg.GetMsgs()
		default:
			continue
		}
		if err != nil {
			return err
		}
		if err := checkNesting(inner, depth+1); err != nil {
			return err
		}
	}
	return nil
}
