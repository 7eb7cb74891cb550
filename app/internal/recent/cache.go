// Package recent holds a cache that is bounded by the weight of its entries, not by their number.
package recent

import "sync"

// Cache keeps two generations of entries, and drops the older when the newer is full.
// It is safe for concurrent use.
type Cache[V any] struct {
	mu           sync.Mutex
	young, old   map[string]entry[V]
	weight, half int
}

type entry[V any] struct {
	key    string
	value  V
	weight int
}

// New returns a cache that holds at most this weight, and always the latest half of it.
func New[V any](weight int) *Cache[V] {
	return &Cache[V]{young: map[string]entry[V]{}, half: weight / 2}
}

// Get returns the value of key, and counts that as a use.
func (c *Cache[V]) Get(key []byte) (V, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, ok := c.young[string(key)]
	if !ok {
		if e, ok = c.remove(key); ok {
			c.add(e)
		}
	}
	return e.value, ok
}

// Put sets the value of key, which it copies.
func (c *Cache[V]) Put(key []byte, value V, weight int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.remove(key)
	if weight <= c.half {
		c.add(entry[V]{string(key), value, weight})
	}
}

// Take removes key and returns its value.
func (c *Cache[V]) Take(key []byte) (V, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, ok := c.remove(key)
	return e.value, ok
}

func (c *Cache[V]) add(e entry[V]) {
	if c.weight+e.weight > c.half {
		c.young, c.old, c.weight = map[string]entry[V]{}, c.young, 0
	}
	c.young[e.key] = e
	c.weight += e.weight
}

func (c *Cache[V]) remove(key []byte) (entry[V], bool) {
	e, ok := c.young[string(key)]
	if ok {
		delete(c.young, e.key)
		c.weight -= e.weight
	} else if e, ok = c.old[string(key)]; ok {
		delete(c.old, e.key)
	}
	return e, ok
}
