package bench

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The digests are those that dYdX v4's MemClob gives for the same tapes.
func TestTapesGiveTheReferenceFills(t *testing.T) {
	for _, tape := range []struct {
		seed                       uint64
		operations, resting, fills int
		digest                     string
	}{
		{2, 20_000, 200, 1138, "38eaf51d610c640635815934dced768a95780ef6c6555ff4db2701f9602a3e8f"},
		{1, 300_000, 10_000, 23306, "d7ed8ca01a35b1bcac497efa98b90388b1dec600a21b2811bc821f59e99e4337"},
		{3, 600_000, 100_000, 58634, "ecd9b5a69e4f16b91feece439db56806bcbfc9c168848402a053cf8f4ef22efb"},
	} {
		var text bytes.Buffer
		require.NoError(t, writeTape(&text, tape.seed, tape.operations, tape.resting))
		operations, err := readTape(&text)
		require.NoError(t, err)
		result := playTape(operations)
		require.Equal(t, bookResult{tape.operations, tape.fills, tape.digest, result.NsPerOp}, result)
	}
}

func TestTapeAsSavedOnWindows(t *testing.T) {
	tape, err := readTape(strings.NewReader("\ufeffp 1 a s 10 5 gtc\r\n\r\nC 7\r\nP 2 b B 11 3 IOC\r\n"))
	require.NoError(t, err)
	result := playTape(tape)
	require.Equal(t, 3, result.Operations)
	require.Equal(t, 1, result.Fills)
}

func TestBadTapeNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "no operations",
		"C 1\nX 2":                             `line 2, "X 2": a line is`,
		"C one":                                "the id must be a whole number",
		"P 1 0 B 10 0 GTC":                     "above 0",
		"P 1 0 B 10 1 FOK":                     "a line is",
		"P 1 0 B 10 1 GTC\nP 1 1 S 11 1 GTC\n": "an earlier order has this id",
	} {
		_, err := readTape(strings.NewReader(text))
		require.ErrorContains(t, err, want)
	}
}
