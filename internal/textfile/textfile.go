// Package textfile reads text as editors and spreadsheets save it.
package textfile

import (
	"bytes"
	"errors"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns the text with "\n" for each line end. Bytes of a legacy code page stay as they are:
// they can only matter in a value, which is then refused.
func Decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("it is a workbook or an archive: save the sheet as CSV")
	}
	var unmarked transform.Transformer = transform.Nop
	if len(data) >= 2 && data[1] == 0 {
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	} else if len(data) >= 2 && data[0] == 0 {
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(unmarked), data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("it is not UTF-8 or UTF-16 text: save it as UTF-8")
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "").Replace(string(data)), nil
}

// DecodeTOML is Decode for a settings file. TOML refuses a comment in a legacy code page, and the
// no-break spaces of text from a web page.
func DecodeTOML(data []byte) (string, error) {
	text, err := Decode(data)
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), "\u00a0", " "), err
}
