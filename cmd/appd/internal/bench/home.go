package bench

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	sdk "github.com/cosmos/cosmos-sdk/types"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

const (
	markets     = 10
	firstMarket = 101
	// feeder is the index of the key after the owners'.
	feeder = owners
)

func key(index int) *secp256k1.PrivKey {
	return secp256k1.GenPrivKeyFromSecret(fmt.Appendf(nil, "clobchain benchmark %d", index))
}

func tickerOf(market int) string { return fmt.Sprintf("BENCH%d-USD", market) }

// home is a devnet's home in a temporary folder, with the benchmark's traders and markets in its genesis.
type home struct {
	dir     string
	genesis *genutiltypes.AppGenesis
}

// newHome makes room for so many stateful orders of each owner, on top of the usual limit.
func newHome(settings devnet.Settings, extraOrders int) (h home, err error) {
	if h.dir, err = os.MkdirTemp("", "clobchain-bench-"); err != nil {
		return h, err
	}
	defer func() {
		if err != nil {
			h.remove()
		}
	}()
	if err := devnet.Init(h.dir, settings); err != nil {
		return h, err
	}
	config := nodeconfig.Comet().SetRoot(h.dir)
	if h.genesis, err = genutiltypes.AppGenesisFromFile(config.GenesisFile()); err != nil {
		return h, err
	}
	spec := devnet.Spec{Feeder: sdk.AccAddress(key(feeder).PubKey().Address()), Time: h.genesis.GenesisTime}
	nodes := settings.Nodes(h.dir)
	for i, node := range nodes {
		_, consensusKey, err := node.Identity()
		if err != nil {
			return h, err
		}
		if i == 0 {
			spec.Validator = consensusKey
		} else {
			spec.Others = append(spec.Others, devnet.Validator{Name: node.Name, Operator: sdk.AccAddress(key(feeder + i).PubKey().Address()), Key: consensusKey})
		}
	}
	for i := range owners {
		spec.Traders = append(spec.Traders, sdk.AccAddress(key(i).PubKey().Address()))
	}
	state, err := devnet.Genesis(spec)
	if err != nil {
		return h, err
	}
	addMarkets(state, extraOrders)
	if h.genesis.AppState, err = json.Marshal(state); err != nil {
		return h, err
	}
	return h, devnet.SaveGenesis(nodes, h.genesis)
}

func (h home) remove() { _ = os.RemoveAll(h.dir) }

// addMarkets adds copies of BTC-USD.
func addMarkets(state app.GenesisState, extraOrders int) {
	cdc, listed, funds, book := app.GetEncoding().Codec, &exchange.GenesisState{}, &insurance.GenesisState{}, &clob.GenesisState{}
	cdc.MustUnmarshalJSON(state[exchange.ModuleName], listed)
	cdc.MustUnmarshalJSON(state[insurance.ModuleName], funds)
	cdc.MustUnmarshalJSON(state[clob.ModuleName], book)
	for i := range markets {
		m := loadMarket
		m.Id, m.Ticker = uint32(firstMarket+i), tickerOf(i)
		listed.Markets, funds.Funds = append(listed.Markets, m), append(funds.Funds, insurance.NewFund(m.Ticker, m.QuoteDenom))
	}
	book.Params.MaxStatefulOrders += uint32(extraOrders)
	state[exchange.ModuleName], state[insurance.ModuleName] = cdc.MustMarshalJSON(listed), cdc.MustMarshalJSON(funds)
	state[clob.ModuleName] = cdc.MustMarshalJSON(book)
}
