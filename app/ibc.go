package app

import (
	"context"
	"strings"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/cosmos/ibc-go/v10/modules/apps/transfer"
	transferkeeper "github.com/cosmos/ibc-go/v10/modules/apps/transfer/keeper"
	transfertypes "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"
	porttypes "github.com/cosmos/ibc-go/v10/modules/core/05-port/types"
	ibcexported "github.com/cosmos/ibc-go/v10/modules/core/exported"
	ibckeeper "github.com/cosmos/ibc-go/v10/modules/core/keeper"
	ibctm "github.com/cosmos/ibc-go/v10/modules/light-clients/07-tendermint"

	_ "github.com/clobchain/clobchain/app/internal/secplink" // for the transfer module
)

// initIBC connects token transfers, over channels to chains that run CometBFT, and nothing else.
func (app *App) initIBC() {
	cdc, authority := app.encoding.Codec, Authority()
	app.IBCKeeper = ibckeeper.NewKeeper(cdc, app.store(ibcexported.StoreKey), nil, app.UpgradeKeeper, authority)
	channels, clients := app.IBCKeeper.ChannelKeeper, app.IBCKeeper.ClientKeeper
	app.TransferKeeper = transferkeeper.NewKeeper(cdc, app.store(transfertypes.StoreKey), nil, channels, channels,
		app.MsgServiceRouter(), app.AccountKeeper, voucherBank{app.BankKeeper}, authority)

	app.IBCKeeper.SetRouter(porttypes.NewRouter().AddRoute(transfertypes.ModuleName, transfer.NewIBCModule(app.TransferKeeper)))
	clients.AddRoute(ibctm.ModuleName, ibctm.NewLightClientModule(cdc, clients.GetStoreProvider()))
	app.SetCircuitBreaker(channelsOnly{})
}

// voucherBank keeps the transfer module from writing metadata. What it writes has no decimals, takes its
// symbol from the sender, fails the bank's check of a genesis, and at an import replaces what governance set.
type voucherBank struct{ transfertypes.BankKeeper }

func (voucherBank) SetDenomMetaData(context.Context, banktypes.Metadata) {}

// channelsOnly refuses the messages of IBC version 2, however they are wrapped. With them anyone could register
// a counterparty that has the id of its own client, and ibc-go would then refuse to import this chain's export.
// A transfer by an unknown channel ends here too, since ibc-go takes it for version 2.
type channelsOnly struct{}

func (channelsOnly) IsAllowed(_ context.Context, typeURL string) (bool, error) {
	if strings.HasPrefix(typeURL, "/ibc.core.client.v2.") || strings.HasPrefix(typeURL, "/ibc.core.channel.v2.") {
		return false, sdkerrors.ErrNotSupported.Wrap("it names no channel of this chain, which does not run IBC version 2: " +
			`see "appd query ibc channel channels"`)
	}
	return true, nil
}
