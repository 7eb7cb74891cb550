// Package crowd makes up what happens on the exchange, from a seed: the genesis, the prices, and what
// traders and governance send. It reads only the model, so a fault of the product cannot steer it.
package crowd

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

// lastSubaccount is the highest number that a trader uses. That one is kept for large bets.
const lastSubaccount = 2

// Cast names the accounts of a simulation, by address.
type Cast struct {
	// Traders has the two market makers first. The last also feeds prices.
	Traders []string
	// Validator makes the proposals and feeds prices. Blocked is an address that cannot be paid.
	Validator, Blocked string
}

// Block is what happens next.
type Block struct {
	Now int64
	Txs []model.Tx
	// Restart reopens a node's database first. Import moves to a new chain by export, with an empty block.
	Restart, Import bool
	// Weather names the jumps and outages that began, for the count.
	Weather []string
}

// Crowd is everyone who uses the exchange.
type Crowd struct {
	dice
	Cast
	World *model.World

	block   Block
	symbols []*symbol
	// follows gives the symbol by which a ticker is priced, also where its market has no oracle.
	follows map[string]*symbol
	// recent has the ids that were last used, and sent the last short-term transactions.
	recent []model.OrderID
	sent   []model.Tx
	serial int64
	// storm has the ppm by which some symbols will jump in the next block.
	storm map[string]int64
}

// New returns the crowd of a seed, with the model at its genesis.
func New(seed uint64, cast Cast, now, votingPeriod int64) *Crowd {
	c := &Crowd{dice: dice{rand.New(rand.NewPCG(seed, 0))}, Cast: cast, follows: map[string]*symbol{}}
	c.World = &model.World{
		Now: now, VotingPeriod: votingPeriod, StakingDenom: clob,
		Feeders: []string{cast.Validator, cast.Traders[len(cast.Traders)-1]}, Blocked: []string{cast.Blocked},
	}
	c.genesis()
	return c
}

// Next returns the next block of an ordinary day.
func (c *Crowd) Next() Block {
	if c.block = (Block{Now: c.World.Now + c.pause(), Restart: c.chance(2)}); c.IntN(200) == 0 {
		c.block.Import = true
		return c.block
	}
	jumped := c.movePrices()
	for _, maker := range c.Traders[:2] {
		if len(jumped) > 0 && c.chance(30) {
			c.flee(model.Sub{Owner: maker})
		} else {
			c.quote(model.Sub{Owner: maker})
		}
	}
	actions := []weighted[func()]{
		{22, c.trade},
		{12, c.gamble},
		{6, c.hedge},
		{14, c.amend},
		{6, c.batch},
		{4, c.transfer},
		{5, c.manageMargin},
		{3, c.insure},
		{2, c.manageKeys},
		{1, c.scheduleCancel},
		{1, c.replay},
		{1, c.stake},
		{2, c.launchAtOnce},
	}
	for range c.between(3, 9) {
		draw(c.dice, actions)()
	}
	if c.World.Height < 5 {
		c.gamble()
		c.gamble()
		c.hedge()
	}
	c.liquidate(jumped)
	c.brew()
	c.govern()
	c.Shuffle(len(c.block.Txs), func(i, j int) { c.block.Txs[i], c.block.Txs[j] = c.block.Txs[j], c.block.Txs[i] })
	at := 0
	if c.chance(20) {
		at = c.IntN(len(c.block.Txs) + 1)
	}
	c.block.Txs = slices.Insert(c.block.Txs, at, c.feed()...)
	c.testLimit()
	return c.block
}

func (c *Crowd) send(signer string, msgs ...model.Msg) {
	c.block.Txs = append(c.block.Txs, model.Tx{Signer: signer, Msgs: msgs})
}

// sendOrders lets a trading key sign at times, or someone who has no right to.
func (c *Crowd) sendOrders(sub model.Sub, shortTerm bool, msgs ...model.Msg) {
	tx := model.Tx{Signer: sub.Owner, Msgs: msgs, ShortTerm: shortTerm}
	if keys := model.Filter(c.World.Keys, func(k model.TradingKey) bool { return k.Sub == sub }); len(keys) > 0 && c.chance(40) {
		tx.Signer = pick(c.dice, keys).Key
	} else if c.chance(1) {
		tx.Signer = pick(c.dice, c.Traders)
	}
	if shortTerm {
		tx.Timeout, tx.Digest = c.height(), strconv.FormatInt(c.next(), 10)
		c.sent = append(c.sent[max(len(c.sent)-20, 0):], tx)
	}
	c.block.Txs = append(c.block.Txs, tx)
}

func (c *Crowd) replay() {
	if len(c.sent) > 0 {
		c.block.Txs = append(c.block.Txs, pick(c.dice, c.sent))
	}
}

func (c *Crowd) next() int64 {
	c.serial++
	return c.serial
}

// height returns a height for something short-term, now and then just out of range.
func (c *Crowd) height() int64 {
	if c.chance(4) {
		return c.World.Height + oneOf[int64](c.dice, 0, 1, 40, 41)
	}
	return c.World.Height + c.between(1, 15)
}

func (c *Crowd) anyone() model.Sub {
	sub := model.Sub{Owner: pick(c.dice, c.Traders)}
	if c.chance(20) {
		sub.Number = 1
	}
	return sub
}

// market prefers one that is open.
func (c *Crowd) market() *model.Market {
	if open := model.Filter(c.World.Markets, c.World.IsActive); len(open) > 0 && c.chance(95) {
		return pick(c.dice, open)
	}
	return pick(c.dice, c.World.Markets)
}
