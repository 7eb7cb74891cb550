// Package bridge runs the model's transactions on the simulated chain, and sets the two side by side. It is
// the only part of the simulator that knows both.
package bridge

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/e2e/sim/internal/crowd"
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

// Pair is the chain and the model at the same height.
type Pair struct {
	Chain  *tu.Chain
	World  *model.World
	Census Census

	t testing.TB
	// hashes has the hash of each order that was seen live, by subaccount and trade nonce.
	hashes map[nonce]clob.OrderHash
}

type nonce struct {
	sub    model.Sub
	number uint64
}

// Run runs a block on both, and returns where they differ.
func (p *Pair) Run(block crowd.Block) (differences []string) {
	p.Chain.SetTime(time.Unix(block.Now, 0))
	if block.Restart {
		p.Chain.Restart()
		p.Census.add(restart)
	}
	for _, weather := range block.Weather {
		p.Census.add(weather)
	}
	if block.Import {
		p.Chain = p.Chain.ExportAndImport()
		p.World.Imported()
		p.Census.add(exportAndImport)
		return p.follow(nil, facts{})
	}
	txs, sequences := slices.Clone(block.Txs), map[string]uint64{}
	raw, msgs := make([][]byte, len(txs)), make([][]sdk.Msg, len(txs))
	for i, tx := range txs {
		msgs[i] = p.txMsgs(tx)
		raw[i] = p.sign(tx, msgs[i], sequences)
	}
	got := facts{}
	for i, result := range p.Chain.NextBlock(raw...).Txs {
		txs[i].OutOfReach = map[int]bool{}
		for action, err := range p.outcomes(result, msgs[i]) {
			require.NotErrorIs(p.t, err, errorsmod.ErrPanic, "transaction %d of block %d: %v", i, p.Chain.Height(), err)
			txs[i].OutOfReach[action-1] = errors.Is(err, clob.ErrPriceOutOfReach)
			if err != nil {
				got.refusal(i, action-1, err.Error())
			}
		}
		p.Census.countMsgs(msgs[i], result.Err() == nil)
	}
	return p.follow(txs, got)
}

// follow runs the chain's last block on the model.
func (p *Pair) follow(txs []model.Tx, got facts) (differences []string) {
	list, want := p.events(), facts{}
	for i, verdict := range p.World.Block(p.Chain.Now().Unix(), txs, rewarded(list)) {
		p.Census.countVerdict(txs[i], verdict)
		for action, why := range append([]string{verdict.Refused}, verdict.Actions...) {
			if why != "" {
				want.refusal(i, action-1, why)
			}
		}
	}
	p.Census.countEvents(list, p.World)
	got.addEvents(list)
	p.readChain(got)
	p.readModel(want)
	return compare(got, want)
}

// sign gives a signer's ordinary transactions their sequences. One that is malformed takes none.
func (p *Pair) sign(tx model.Tx, msgs []sdk.Msg, sequences map[string]uint64) []byte {
	signer := p.Chain.Account(names[tx.Signer])
	if tx.ShortTerm {
		return p.Chain.SignShortTermWith(signer, tu.ShortTermOptions{TimeoutHeight: tx.Timeout, Memo: tx.Digest}, msgs...)
	}
	app := p.Chain.App()
	sequence := app.AccountKeeper.GetAccount(app.CheckContext(), signer.Address).GetSequence() + sequences[tx.Signer]
	if !slices.ContainsFunc(msgs, func(msg sdk.Msg) bool {
		checked, ok := msg.(sdk.HasValidateBasic)
		return ok && checked.ValidateBasic() != nil
	}) {
		sequences[tx.Signer]++
	}
	return p.Chain.SignTxWith(signer, tu.TxOptions{Sequence: &sequence, Gas: 3 * tu.DefaultGas}, msgs...)
}

// outcomes returns a transaction's error, and then that of each action if it is a batch.
func (p *Pair) outcomes(result tu.TxResult, msgs []sdk.Msg) []error {
	if _, isBatch := msgs[0].(*clob.MsgBatchUpdateOrders); !isBatch || result.Err() != nil {
		return []error{result.Err()}
	}
	var reply clob.MsgBatchUpdateOrdersResponse
	require.NoError(p.t, result.Response(0, &reply))
	return append([]error{nil}, reply.Errors(result.Events, 0)...)
}

func (p *Pair) events() (list []proto.Message) {
	encoded, _, _, err := p.Chain.App().EventsKeeper.Block(p.Chain.Height())
	require.NoError(p.t, err)
	for _, entry := range encoded.Entries() {
		var event events.Event
		require.NoError(p.t, event.Unmarshal(entry.Encoded))
		list = append(list, event.Message())
	}
	return list
}

// Describe returns the last block's transactions and the chain's events, one a line.
func (p *Pair) Describe(block crowd.Block) string {
	lines := []string{fmt.Sprintf("block %d at %d", p.Chain.Height(), block.Now)}
	for i, tx := range block.Txs {
		line := fmt.Sprintf("transaction %d by %s (short-term %t):", i, tx.Signer, tx.ShortTerm)
		for _, msg := range tx.Msgs {
			line += fmt.Sprintf(" %T%+[1]v", msg)
		}
		lines = append(lines, line)
	}
	for _, event := range p.events() {
		lines = append(lines, fmt.Sprintf("event %T %[1]v", event))
	}
	return shortNames.Replace(strings.Join(lines, "\n"))
}
