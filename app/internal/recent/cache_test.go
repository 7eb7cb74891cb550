package recent_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app/internal/recent"
)

func TestCacheKeepsWhatIsUsedAndStaysWithinItsWeight(t *testing.T) {
	cache := recent.New[int](100)
	for i := range 200 {
		cache.Put([]byte{byte(i)}, i, 10)
		_, ok := cache.Get([]byte{0})
		require.True(t, ok, "after %d entries", i)
	}
	cache.Put([]byte("heavy"), 1, 51)
	_, ok := cache.Get([]byte("heavy"))
	require.False(t, ok)

	var held []int
	for i := range 200 {
		if value, ok := cache.Take([]byte{byte(i)}); ok {
			held = append(held, value)
		}
	}
	require.LessOrEqual(t, len(held), 10)
	require.Subset(t, held, []int{0, 197, 198, 199})
	_, ok = cache.Get([]byte{199})
	require.False(t, ok, "Take left the entry")
}
