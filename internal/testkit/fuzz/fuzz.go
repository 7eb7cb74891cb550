// Package fuzz makes a fuzz target useful in a plain "go test", which runs only the target's seeds.
package fuzz

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// pieces are what parsers of text and of protobuf tend to trip over.
var pieces = []string{
	"0", "9", "-", "+", ".", ",", ";", "e", "e99", "%", " ", "\t", "\r", "\n", `"`, "'", "[", "]", "{", "}", "\\", "null", "\ufeff",
	"\x00", "\x80", "\xff\xfe", "\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01", "18446744073709551616", "9223372036854775807",
}

// Run checks the seeds and so many mutations of them, which are the same in every run. With -fuzz, Go
// carries on from there.
func Run[S string | []byte](f *testing.F, mutations int, seeds []S, check func(*testing.T, S)) {
	f.Helper()
	mutator := NewMutator()
	for _, seed := range seeds {
		f.Add(seed)
	}
	for i := range mutations {
		f.Add(S(mutator.Mutate([]byte(seeds[i%len(seeds)]))))
	}
	f.Fuzz(check)
}

// Mutator damages inputs, in the same way in every run.
type Mutator struct{ random *rand.Rand }

// NewMutator returns a Mutator at the start of its sequence.
func NewMutator() Mutator { return Mutator{rand.New(rand.NewPCG(1, 0))} }

// Mutate returns a copy of data with one to three changes.
func (m Mutator) Mutate(data []byte) []byte {
	data = slices.Clone(data)
	for range 1 + m.random.IntN(3) {
		data = mutate(m.random, data)
	}
	return data
}

func mutate(random *rand.Rand, data []byte) []byte {
	at := random.IntN(len(data) + 1)
	end := min(at+1+random.IntN(8), len(data))
	switch kind := random.IntN(10); {
	case kind < 3 || at == len(data):
		return slices.Insert(data, at, []byte(pieces[random.IntN(len(pieces))])...)
	case kind < 6:
		data[at] ^= 1 << random.IntN(8)
		return data
	case kind < 8:
		return slices.Delete(data, at, end)
	case kind < 9:
		return slices.Insert(data, at, slices.Clone(data[at:end])...)
	}
	return data[:at]
}
