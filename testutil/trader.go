package testutil

import (
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const usdcDecimals = 6

// USDC converts decimal text, such as "99.5", to a coin. It panics on anything else.
func USDC(text string) sdk.Coin {
	amount, err := units.ParseDecimal(text, usdcDecimals)
	if err != nil {
		panic(err)
	}
	return sdk.NewCoin(devnet.USDC, amount.Int())
}

// Trader is a subaccount with the account that signs for it. It belongs to one Chain: look it up again
// on the chain that ExportAndImport returns.
type Trader struct {
	// Account signs. It is the owner's, unless SignedBy changed it.
	Account
	ID exchange.SubaccountId
	c  *Chain
}

// Trader returns subaccount 0 of an account of the genesis.
func (c *Chain) Trader(name string) Trader {
	c.t.Helper()
	return c.TraderOf(c.Account(name))
}

// TraderOf returns subaccount 0 of any account.
func (c *Chain) TraderOf(account Account) Trader {
	return Trader{account, exchange.SubaccountId{Owner: account.String()}, c}
}

// Sub returns another subaccount of the same owner.
func (t Trader) Sub(number uint32) Trader {
	t.ID.Number = number
	return t
}

// SignedBy returns the same subaccount with another signer, such as a trading key.
func (t Trader) SignedBy(signer Account) Trader {
	t.Account = signer
	return t
}

// Tx signs msgs for the lane that they belong to.
func (t Trader) Tx(msgs ...sdk.Msg) []byte {
	t.c.t.Helper()
	if slices.ContainsFunc(msgs, clob.IsShortTerm) {
		return t.c.SignShortTerm(t.Account, msgs...)
	}
	return t.c.SignTx(t.Account, msgs...)
}

// Do commits a block that holds only Tx(msgs).
func (t Trader) Do(msgs ...sdk.Msg) TxResult {
	t.c.t.Helper()
	return t.c.NextBlock(t.Tx(msgs...)).Txs[0]
}

// Must is Do for messages that must succeed.
func (t Trader) Must(msgs ...sdk.Msg) TxResult {
	t.c.t.Helper()
	return t.c.MustBlock(t.Tx(msgs...)).Txs[0]
}

// MustBlock is NextBlock for transactions that must all succeed.
func (c *Chain) MustBlock(txs ...[]byte) BlockResult {
	c.t.Helper()
	block := c.NextBlock(txs...)
	require.NoError(c.t, block.Err())
	return block
}

// Subaccount returns the subaccount with its risk figures.
func (t Trader) Subaccount() *exchange.QuerySubaccountResponse {
	t.c.t.Helper()
	res, err := exchange.NewQueryClient(t.c.Conn()).Subaccount(t.c.t.Context(), &exchange.QuerySubaccountRequest{Owner: t.ID.Owner, SubaccountNumber: t.ID.Number})
	require.NoError(t.c.t, err)
	return res
}

// Balance returns the balance in a denom, in its units.
func (t Trader) Balance(denom string) exchange.Balance {
	t.c.t.Helper()
	if b := t.Subaccount().Subaccount.Balance(denom); b != nil {
		return *b
	}
	return exchange.Balance{Denom: denom}
}

// Total returns the USDC balance, without the margin of positions, as decimal text.
func (t Trader) Total() string {
	t.c.t.Helper()
	return t.Balance(devnet.USDC).Total.Decimal(usdcDecimals)
}

// Available returns the USDC that no order holds, as decimal text.
func (t Trader) Available() string {
	t.c.t.Helper()
	return t.Balance(devnet.USDC).Available.Decimal(usdcDecimals)
}

// Held returns the USDC that orders hold, as decimal text.
func (t Trader) Held() string {
	t.c.t.Helper()
	b := t.Balance(devnet.USDC)
	return b.Total.Sub(b.Available).Decimal(usdcDecimals)
}

// Position returns the open position in a market, or the zero value.
func (t Trader) Position(m *Market) exchange.PositionInfo {
	t.c.t.Helper()
	for _, p := range t.Subaccount().Positions {
		if p.MarketId == m.Id {
			return p
		}
	}
	return exchange.PositionInfo{}
}

// Size returns the size of the position as decimal text, negative for a short.
func (t Trader) Size(m *Market) string {
	t.c.t.Helper()
	return m.FormatQuantums(units.New(t.Position(m).Quantums))
}

// Orders returns the live orders.
func (t Trader) Orders() []clob.OrderState {
	t.c.t.Helper()
	res, err := clob.NewQueryClient(t.c.Conn()).Orders(t.c.t.Context(), &clob.QueryOrdersRequest{Owner: t.ID.Owner, SubaccountNumber: t.ID.Number})
	require.NoError(t.c.t, err)
	return res.Orders
}
