package promises_test

import "testing"

// A change to the traders changes what a seed does, so each fault of the chain also has an exact case in e2e/clearing.
func TestSeedsThatFoundFaults(t *testing.T) {
	faults := map[string]uint64{
		"a debt's second share was paid in full after a good price had covered part of it": 430,
		"the check itself expected a close-out after a liquidation on mixed terms":         1100,
		"the check itself overlooked a waiting debt of 35 units":                           1641,
	}
	for fault, seed := range faults {
		t.Run(fault, func(t *testing.T) { simulate(t, seed, newCensus()) })
	}
}
