package bench

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

func FuzzTape(f *testing.F) {
	seeds := []string{"P 1 0 B 100 5 GTC\nP 2 1 S 99 7 IOC\r\nC 1\n", "# a note\np 1 a s 10 1 post\nP 2 b B 10 2 GTC\nC 9\n"}
	fuzz.Run(f, 1500, seeds, func(t *testing.T, text string) {
		if tape, err := readTape(strings.NewReader(text)); err == nil {
			require.Equal(t, len(tape), playTape(tape).Operations)
		}
	})
}
