package batchfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

func FuzzRead(f *testing.F) {
	fuzz.Run(f, 3000, []string{
		"action,market,side,size,price\r\nplace,BTC-USD,buy,0.5,\"19990\"\r\n# a note\r\ncancel-all,,,,\r\n",
		"Orders\nTicker;Side;Qty;Price\nBTC-USD;sell;0,5;19.990,5\n",
		"| market | size |\n| --- | --- |\n| ETH-USD | 1 |\n",
		`{"actions": [{"market": "BTC-USD", "size": 0.5, "reduce_only": true, "note": null}]}`,
		"{\"action\": \"cancel\", \"id\": 7}\n{\"market\": \"x\"}\n",
	}, func(t *testing.T, file string) {
		rows, err := batchfile.Read(strings.NewReader(file))
		if err != nil {
			return
		}
		require.NotEmpty(t, rows)
		for _, row := range rows {
			require.NotEmpty(t, row.Fields)
			for column, value := range row.Fields {
				require.Contains(t, batchfile.Columns, column)
				require.NotEmpty(t, strings.TrimSpace(value))
			}
		}
	})
}
