package proposal

import (
	"math/big"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
)

// maxGrantReads bounds the grants that are looked up for one block. It is more than one transaction of
// 1 MiB can name, so the first that waits is never held back by it.
const maxGrantReads = 20_000

// Chain is the state as of the last commit. Addresses are raw.
type Chain interface {
	// Sequence returns an account's next sequence, if the account exists.
	Sequence(account string) (uint64, bool)
	Spendable(account, denom string) *big.Int
	Granted(Grant) bool
}

// Payers follows the ordinary transactions of one block, to tell which are sure to pay their fees. It runs no
// message, since what one does depends on the prices and block steps before it. It assumes the worst instead:
// each spends all that it can, and nobody receives anything. What it holds back in error waits one block.
type Payers struct {
	chain  Chain
	height uint64
	time   time.Time

	sequences map[string]uint64
	balances  map[holding]*big.Int
	spent     map[holding]*big.Int
	// emptied has the accounts that may have nothing left.
	emptied map[string]bool
	grants  map[Grant]bool
}

type holding struct{ account, denom string }

// NewPayers starts the block of this height and time.
func NewPayers(chain Chain, height int64, blockTime time.Time) *Payers {
	return &Payers{
		chain: chain, height: uint64(height), time: blockTime,
		sequences: map[string]uint64{}, balances: map[holding]*big.Int{}, spent: map[holding]*big.Int{},
		emptied: map[string]bool{}, grants: map[Grant]bool{},
	}
}

// Admit reports whether a transaction will pay if it comes next, and if so counts it. Its signers' later
// transactions are refused with it, by their sequences. A short-term transaction owes nothing.
func (p *Payers) Admit(s *Summary) bool {
	if s.ShortTerm {
		return true
	}
	if p.timedOut(s) || !p.inTurn(s) || !p.canPay(s) || !p.readGrants(s) {
		return false
	}
	for i, signer := range s.Signers {
		p.sequences[signer] = s.Sequences[i] + 1
	}
	p.count(Spend{Account: s.Payer, Coins: s.Fee})
	for _, spend := range s.Spends {
		p.count(spend)
	}
	return true
}

func (p *Payers) timedOut(s *Summary) bool {
	return s.TimeoutHeight > 0 && s.TimeoutHeight < p.height || !s.TimeoutTime.IsZero() && s.TimeoutTime.Before(p.time)
}

func (p *Payers) inTurn(s *Summary) bool {
	for i, signer := range s.Signers {
		next, exists := p.sequences[signer]
		if !exists {
			next, exists = p.chain.Sequence(signer)
		}
		if !exists || next != s.Sequences[i] {
			return false
		}
	}
	return true
}

func (p *Payers) canPay(s *Summary) bool {
	for _, coin := range s.Fee {
		h := holding{s.Payer, coin.Denom}
		if p.balances[h] == nil {
			p.balances[h] = p.chain.Spendable(s.Payer, coin.Denom)
		}
		needed := coin.Amount.BigInt()
		if spent := p.spent[h]; spent != nil {
			needed.Add(needed, spent)
		}
		if p.emptied[s.Payer] || needed.Cmp(p.balances[h]) > 0 {
			return false
		}
	}
	return true
}

// readGrants looks up the grants that a transaction names, unless the block has read too many.
func (p *Payers) readGrants(s *Summary) bool {
	for _, spend := range s.Spends {
		for _, grant := range spend.Grants {
			if _, read := p.grants[grant]; read {
				continue
			}
			if len(p.grants) == maxGrantReads {
				return false
			}
			p.grants[grant] = p.chain.Granted(grant)
		}
	}
	return true
}

func (p *Payers) count(spend Spend) {
	// Without this, anyone could hold back another's transactions by claiming to spend for them.
	for _, grant := range spend.Grants {
		if !p.grants[grant] {
			return
		}
	}
	if spend.Unknown {
		p.emptied[spend.Account] = true
	}
	for _, coin := range spend.Coins {
		p.add(spend.Account, coin)
	}
}

// add takes coins that nothing has validated, and their sum may pass the range of an sdk.Int.
func (p *Payers) add(account string, coin sdk.Coin) {
	if coin.Amount.IsNil() || !coin.Amount.IsPositive() {
		return
	}
	h, sum := holding{account, coin.Denom}, coin.Amount.BigInt()
	if before := p.spent[h]; before != nil {
		sum.Add(sum, before)
	}
	p.spent[h] = sum
}
