package tracker_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/seeded"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestMain(m *testing.M) { seeded.Main(m) }

// Each story starts from a resting bid of 10. Its messages are then delivered in every order, each order
// with every message repeated at every later place.
func TestEveryOrderAndRepetition(t *testing.T) {
	modify := func(q tracker.Quote, before, after units.Quantums) func(*maker, *chain) {
		return func(m *maker, c *chain) {
			r := must.Get(m.Modify(c.live[0].Order.Id, q))
			if before > 0 {
				c.fill(c.live[0], before)
			}
			c.height++
			if c.modify(r, q); after > 0 {
				c.fill(c.live[0], after)
			}
		}
	}
	cancel := func(before units.Quantums) func(*maker, *chain) {
		return func(m *maker, c *chain) {
			r := must.Get(m.Cancel(c.live[0].Order.Id))
			c.fill(c.live[0], before)
			c.height++
			c.cancel(r)
		}
	}
	for name, story := range map[string]func(*maker, *chain){
		"a place that fills in two": func(m *maker, c *chain) {
			c.place(must.Get(m.Place(2, bid(2, 5))), bid(2, 5))
			c.fill(c.live[1], 2)
			c.fill(c.live[1], 3)
		},
		"a place that would cross": func(m *maker, c *chain) {
			c.place(must.Get(m.Place(2, bid(2, 5))), bid(2, 5))
			c.remove(c.live[1], clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS)
		},
		"a move between fills":            modify(bid(2, 8), 3, 4),
		"a move that keeps the size":      modify(bid(2, 0), 3, 4),
		"a move that then fills whole":    modify(bid(2, 8), 0, 8),
		"a lowering between fills":        modify(bid(1, 5), 3, 1),
		"a lowering that a fill overtook": modify(bid(1, 5), 7, 1),
		"cannot modify":                   modify(bid(2, 8), 10, 0),
		"a cancel after a fill":           cancel(4),
		"a cancel that came too late":     cancel(10),
	} {
		t.Run(name, func(t *testing.T) {
			tell := func() (*maker, *chain, []message) {
				m, c := newMaker(), &chain{height: 1}
				c.place(must.Get(m.Place(1, bid(1, 10))), bid(1, 10))
				for _, message := range c.take() {
					message.deliver(m)
				}
				c.height++
				story(m, c)
				return m, c, c.take()
			}
			_, _, messages := tell()
			permute(len(messages), nil, func(order []int) {
				for first := range order {
					for again := first + 1; again <= len(order); again++ {
						m, c, messages := tell()
						var names []string
						for _, i := range slices.Insert(slices.Clone(order), again, order[first]) {
							messages[i].deliver(m)
							names = append(names, messages[i].name)
						}
						require.NoError(t, c.agrees(m), "%q", names)
					}
				}
			})
		})
	}
}

func permute(n int, chosen []int, visit func([]int)) {
	if len(chosen) == n {
		visit(chosen)
	}
	for i := range n {
		if !slices.Contains(chosen, i) {
			permute(n, append(chosen, i), visit)
		}
	}
}

// The maker acts on what it knows so far, while any message, and any answer to a query, may come late or again.
func TestRandomTrading(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, c := newMaker(), &chain{}
		var requests []func()
		var said []message
		var ids uint64
		quote := func(least int) tracker.Quote {
			return bid(rapid.Int64Range(1, 4).Draw(t, "level"), units.Quantums(rapid.IntRange(least, 6).Draw(t, "size")))
		}
		send := func(r tracker.Request, err error, run func()) {
			if err == nil && rapid.IntRange(0, 9).Draw(t, "lost") == 0 {
				run = func() { c.refuse(r, client.ErrExpired) }
			}
			if err == nil {
				requests = append(requests, run)
			}
		}
		known := func() clob.OrderId {
			if orders := m.Orders(); len(orders) > 0 {
				return rapid.SampledFrom(orders).Draw(t, "order").ID
			}
			return clob.OrderId{}
		}
		block := func(*rapid.T) {
			c.height++
			for _, run := range rapid.Permutation(requests).Draw(t, "requests") {
				run()
			}
			for _, s := range slices.Clone(c.live) {
				if size := units.Quantums(rapid.IntRange(0, 12).Draw(t, "fill")); size == 12 {
					c.remove(s, clob.REMOVAL_REASON_EXPIRED)
				} else if size > 0 && size <= s.Open() {
					c.fill(s, size)
				}
			}
			height, live := c.height, c.orders()
			requests, said = nil, append(append(said, c.take()...), message{"query", func(m *maker) { m.Reconcile(height, live) }})
		}
		t.Repeat(map[string]func(*rapid.T){
			"place": func(*rapid.T) {
				q := quote(1)
				ids++
				r, err := m.Place(ids, q)
				send(r, err, func() { c.place(r, q) })
			},
			"modify": func(*rapid.T) {
				q := quote(0)
				r, err := m.Modify(known(), q)
				send(r, err, func() { c.modify(r, q) })
			},
			"cancel": func(*rapid.T) {
				r, err := m.Cancel(known())
				send(r, err, func() { c.cancel(r) })
			},
			"block": block,
			"deliver": func(*rapid.T) {
				for range min(len(said), 4) {
					said[len(said)-1-rapid.IntRange(0, len(said)-1).Draw(t, "age")].deliver(m)
				}
			},
			"": func(*rapid.T) {
				prices := map[units.Subticks]bool{}
				for _, s := range c.live {
					require.False(t, prices[s.Order.Subticks], "two orders on the exchange have one level")
					prices[s.Order.Subticks] = true
					require.True(t, slices.ContainsFunc(m.Orders(), func(o tracker.Order) bool { return o.ID == s.Order.Id }), "an order on the exchange has no entry")
				}
			},
		})
		block(t)
		for _, message := range rapid.Permutation(said).Draw(t, "the rest") {
			if message.name != "query" { // a query would mend what the others got wrong
				message.deliver(m)
			}
		}
		require.NoError(t, c.agrees(m))
	})
}
