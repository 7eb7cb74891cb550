package promises_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The bystander opens positions and then sends nothing. The maker is rich, and quotes for the others.
const (
	bystanderName   = "alice"
	makerName       = "bob"
	underwriterName = "carol"
)

// maxSubaccounts is what one page of a query holds. A seed makes about five for each block.
const maxSubaccounts = 1000

var (
	groupNames  = []string{"dave", "eve"}
	genesisTime = time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC)
)

// world is one seed's chain, and what its people remember.
type world struct {
	t       *testing.T
	r       *rand.Rand
	setting setting
	chain   *tu.Chain
	// conn answers queries about the last block, with no server in between.
	conn    *baseapp.QueryServiceTestHelper
	queries exchange.QueryClient
	// books is the state after the last block.
	books *books
	feed  feed
	// signers is by address.
	signers map[string]tu.Account

	bystander, maker, underwriter exchange.SubaccountId
	// treasuries are subaccount 0 of each owner in the group.
	treasuries   []exchange.SubaccountId
	lastNumber   uint32
	lastClientID uint64
	// unhealthyFor counts the blocks after which a backing has been unhealthy, without a break.
	unhealthyFor map[backing]int
	supply       sdk.Coin
}

func newWorld(t *testing.T, seed uint64) *world {
	r := rand.New(rand.NewPCG(seed, 0))
	w := &world{t: t, r: r, setting: drawSetting(seed, r), signers: map[string]tu.Account{}}
	w.chain = tu.NewChain(t, append(w.setting.options(), tu.WithGenesisTime(genesisTime))...)
	w.conn = &baseapp.QueryServiceTestHelper{GRPCQueryRouter: w.chain.App().GRPCQueryRouter()}
	w.queries = exchange.NewQueryClient(w.conn)
	join := func(name string) exchange.SubaccountId {
		trader := w.chain.Trader(name)
		w.signers[trader.ID.Owner] = trader.Account
		return trader.ID
	}
	join(devnet.FeederName)
	w.bystander, w.maker, w.underwriter = join(bystanderName), join(makerName), join(underwriterName)
	for _, name := range groupNames {
		w.treasuries = append(w.treasuries, join(name))
	}
	w.feed = newFeed(genesisTime.Add(w.setting.futureLife))
	w.books, w.supply = w.read(), w.chain.App().BankKeeper.GetSupply(w.chain.Ctx(), devnet.USDC)
	return w
}

// read takes the stored figures from the chain. It leaves out the chain's own figures of health.
func (w *world) read() *books {
	w.conn.Ctx = w.chain.Ctx()
	ctx, b := w.t.Context(), &books{byID: map[exchange.SubaccountId]*account{}}
	markets, err := w.queries.Markets(ctx, &exchange.QueryMarketsRequest{})
	require.NoError(w.t, err)
	for _, info := range markets.Markets {
		m := &b.markets[info.Market.Id]
		m.MarketInfo = info
		m.mark, m.fund, m.fundingIndex = m.nanoPrice(info.MarkPrice), usd(info.InsuranceFund), m.nanoPrice(info.State.FundingIndex)
	}
	page, err := w.queries.Subaccounts(ctx, &exchange.QuerySubaccountsRequest{Pagination: &query.PageRequest{Limit: maxSubaccounts}})
	require.NoError(w.t, err)
	require.Empty(w.t, page.Pagination.NextKey, "too many subaccounts for one page")
	for _, stored := range page.Subaccounts {
		a := b.account(stored.Id)
		if balance := stored.Balance(devnet.USDC); balance != nil {
			a.balance, a.available = usd(balance.Total), usd(balance.Available)
			a.spotHolds = usd(balance.Total.Sub(balance.Available))
		}
		for _, p := range stored.Positions {
			m := &b.markets[p.MarketId]
			funding := m.size(p.Quantums) * m.nanoPrice(p.FundingIndex.Sub(m.State.FundingIndex))
			a.spotHolds -= usd(p.OrderMargin.Add(p.OrderFees))
			a.positions[p.MarketId] = position{
				quantums: p.Quantums, stake: usd(p.Margin.Sub(p.EntryCost)) + funding, margin: usd(p.Margin), claims: usd(p.Claims),
				isolated: p.Isolated || m.Market.IsolatedOnly,
			}
		}
	}
	return b
}

// events returns the last block's event list.
func (w *world) events() (list []proto.Message) {
	encoded, _, _, err := w.chain.App().EventsKeeper.Block(w.chain.Height())
	require.NoError(w.t, err)
	for _, entry := range encoded.Entries() {
		var event events.Event
		require.NoError(w.t, event.Unmarshal(entry.Encoded))
		list = append(list, event.Message())
	}
	return list
}

func (w *world) sign(b *block) (txs [][]byte) {
	for _, tx := range b.txs {
		txs = append(txs, w.chain.SignTxWith(w.signers[tx.signer], tu.TxOptions{Gas: 20_000_000}, tx.msgs...))
	}
	return txs
}

var noise = regexp.MustCompile(`order_hash:"(\\.|[^"\\])*" |kind:ORDER_KIND_LONG_TERM |good_til_time:\d+ | state:<.*|owner:|number:|"`)

// withNames makes text short, and puts names for addresses.
func (w *world) withNames(text string) string {
	for address, signer := range w.signers {
		text = strings.ReplaceAll(text, address, signer.Name)
	}
	return noise.ReplaceAllString(text, "")
}

// describe lists a block's transactions and events, and the markets after it.
func describe(w *world, b *block, results []tu.TxResult, list []proto.Message, after *books) string {
	lines := []string{fmt.Sprintf("block %d at %s", w.chain.Height(), w.chain.Now().Format(time.TimeOnly))}
	for i, tx := range b.txs {
		for _, msg := range tx.msgs {
			lines = append(lines, fmt.Sprintf("  tx %d: %T %s", i, msg, msg))
		}
		if err := results[i].Err(); err != nil {
			lines = append(lines, fmt.Sprintf("  tx %d refused: %s", i, err))
		}
	}
	for _, event := range list {
		lines = append(lines, fmt.Sprintf("  %T %s", event, event))
	}
	for _, id := range derivatives {
		m := &after.markets[id]
		lines = append(lines, fmt.Sprintf("  market %d: %s, mark %.6f, stale %t, fund %.6f, waiting debt %.6f, claims %.6f",
			id, m.Market.Status, m.mark, m.Stale, m.fund, usd(m.State.WaitingDebt), usd(m.State.Claims)))
	}
	return w.withNames(strings.ReplaceAll(strings.Join(lines, "\n"), "*types.", ""))
}
