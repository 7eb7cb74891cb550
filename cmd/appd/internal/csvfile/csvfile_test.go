package csvfile

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTextStaysText(t *testing.T) {
	for cell, want := range map[string]string{
		"BTC-USD": "BTC-USD", "-0.5": "-0.5", "-12": "-12", "-0.0125%": "-0.0125%", `a,"b"`: `a,"b"`, "": "",
		"=1+1": "'=1+1", "+1": "'+1", "-1+1": "'-1+1", "@SUM(A1)": "'@SUM(A1)", " =1": "' =1", "\ufeff=1": "'\ufeff=1",
		"＝1": "'＝1", "\tx": "'\tx", "-1\n": "'-1\n", "a;=1": "a;'=1", "a\n=1": "a\n'=1",
	} {
		var out strings.Builder
		require.NoError(t, Write(&out, [][]string{{cell, "end"}}))
		records, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
		require.NoError(t, err)
		require.Equal(t, [][]string{{want, "end"}}, records)
	}
}
