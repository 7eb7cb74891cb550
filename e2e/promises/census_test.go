package promises_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// check is one way in which a promise could be seen to fail. Its text says what must hold.
type check string

var allChecks []check

func newCheck(promise int, text string) check {
	c := check(fmt.Sprintf("promise %d: %s", promise, text))
	allChecks = append(allChecks, c)
	return c
}

// census counts, over all seeds, the checks that were made and the things that happened.
type census struct {
	mu     sync.Mutex
	counts map[string]int
}

func newCensus() *census { return &census{counts: map[string]int{}} }

func (c *census) count(what string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.counts[what]++
}

func (c *census) missing() []check {
	return slices.DeleteFunc(slices.Clone(allChecks), func(k check) bool { return c.counts[string(k)] > 0 })
}

func (c *census) String() string {
	var text strings.Builder
	for _, what := range slices.Sorted(maps.Keys(c.counts)) {
		fmt.Fprintf(&text, "%9d  %s\n", c.counts[what], what)
	}
	return text.String()
}
