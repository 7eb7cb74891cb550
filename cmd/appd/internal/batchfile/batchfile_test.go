package batchfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
)

const clean = "action,market,side,size,price,client_id\nplace,BTC-USD,buy,0.5,19990,7\ncancel,ETH-USD,,,,8\n"

func utf16(t *testing.T, order unicode.Endianness, bom unicode.BOMPolicy) string {
	text, err := unicode.UTF16(order, bom).NewEncoder().String(clean)
	require.NoError(t, err)
	return text
}

func TestFilesAsPeopleSaveThemReadAlike(t *testing.T) {
	const place, cancel = `{"Action":"place","market":"BTC-USD","side":"buy","size":0.5,"price":"19990","clientId":7}`,
		`{"action":"cancel","ticker":"ETH-USD","client_id":"8","price":null}`
	for name, text := range map[string]string{
		"clean":           clean,
		"BOM":             "\ufeff" + clean,
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":          utf16(t, unicode.LittleEndian, unicode.UseBOM),
		"unmarked UTF-16": utf16(t, unicode.BigEndian, unicode.IgnoreBOM),
		"tabs":            strings.ReplaceAll(clean, ",", "\t"),
		"spaces":          strings.ReplaceAll(clean, ",", " , "),
		"decimal comma":   "sep=;\n" + strings.NewReplacer(",", ";", ".", ",").Replace(clean),
		"title":           "Monday's \"orders\", caf\xe9\n,,,\n" + strings.ReplaceAll(clean, "\n", ",\n\n,,,,,\n"),
		"other names":     strings.Replace(clean, "size,price,client_id", "QTY,Price,Client ID", 1),
		"JSON":            "\ufeff[" + place + ",\r\n" + cancel + "]",
		"wrapped JSON":    `{"actions": [` + place + "," + cancel + "]}",
		"pasted JSON":     "```json\n// Monday\n[" + place + "," + cancel + "]\n```\n",
		"JSON lines":      place + "\n" + cancel + "\n",
	} {
		rows, err := batchfile.Read(strings.NewReader(text))
		require.NoError(t, err, name)
		require.Len(t, rows, 2, name)
		require.Equal(t, map[string]string{"action": "place", "market": "BTC-USD", "side": "buy", "size": "0.5", "price": "19990", "client-id": "7"}, rows[0].Fields, name)
		require.Equal(t, map[string]string{"action": "cancel", "market": "ETH-USD", "client-id": "8"}, rows[1].Fields, name)
	}
}

func TestRowsAreNumberedAsTheFileShowsThem(t *testing.T) {
	rows, err := batchfile.Read(strings.NewReader("Title\n\nmarket,size\n\nA,1\n# off\n#N/A,2"))
	require.NoError(t, err)
	require.Equal(t, []int{5, 7}, []int{rows[0].Number, rows[1].Number})
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                              "no actions",
		"market,size\n":                                 "no actions",
		"BTC-USD,buy,1,2\n":                             "no header",
		"PK\x03\x04":                                    "save the sheet as CSV",
		"market,size,stop_los\nA,1,2":                   `row 1: "stop_los" is not a column`,
		"market,size,qty\nA,1,2":                        "two columns for size",
		"market,price\nA,1\nA,19,990":                   `row 3: "990" is in column 3`,
		"market,price,id\nA,19,990,":                    "row 2 has 4 values for 3 columns",
		"market,price\nA,\"1\nB,2":                      "row 2: extraneous or missing",
		"market;price\nA;19,990":                        `row 2: price "19,990" is ambiguous`,
		"market;size;price\nA;0,5;19.990":               `row 2: price "19.990" is ambiguous`,
		`[{"market":"A"},{"size":1,"Size":2}]`:          "row 2: size is given twice",
		`[{"market":["A"]}]`:                            "row 1: market must be a string",
		`[7]`:                                           "row 1: an action is an object",
		"[\n{\"market\":\"A\"},\n]":                     "line 3 is not valid JSON",
		strings.Repeat("[", 100_000):                    "not valid JSON",
		strings.Repeat(" ", batchfile.MaxBytes+1):       "larger than 4 MiB",
		"market,size\n" + strings.Repeat("A,1\n", 1001): "more than 1000 actions",
	} {
		_, err := batchfile.Read(strings.NewReader(text))
		require.ErrorContains(t, err, want, "%.60q", text)
	}
	rows, err := batchfile.Read(strings.NewReader("market,size\n" + strings.Repeat("A,1\n", 1000)))
	require.NoError(t, err)
	require.Len(t, rows, 1000)
}
