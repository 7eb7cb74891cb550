package sim_test

import "testing"

// A change to the crowd gives a seed another story, so each of these faults also has a test of its own.
func TestSeedsThatFoundFaults(t *testing.T) {
	for fault, seed := range map[string]uint64{
		"an order that is changed in the block that placed it loses its place": 395,
		"a market order reaches only a short-term offer that was refused":      233,
	} {
		t.Run(fault, func(t *testing.T) { simulate(t, seed, newTotals()) })
	}
}
