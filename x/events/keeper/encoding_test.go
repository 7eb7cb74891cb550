package keeper

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAStoredListReadsBackWhole(t *testing.T) {
	long := bytes.Repeat([]byte("placed "), packBytes/4)
	for _, parts := range [][][]byte{nil, {[]byte("one")}, {[]byte("a"), long, []byte("b"), long, long, []byte("c")}} {
		list, time, err := unpack(pack(77, parts))
		require.NoError(t, err)
		require.EqualValues(t, 77, time)
		require.True(t, bytes.Equal(bytes.Join(parts, nil), list))
	}
}

func TestACutListIsDamaged(t *testing.T) {
	value := pack(77, [][]byte{[]byte("placed and removed")})
	for _, length := range []int{timeBytes - 1, timeBytes + 1, len(value) - 1} {
		_, _, err := unpack(value[:length])
		require.ErrorIs(t, err, errDamaged)
	}
}
