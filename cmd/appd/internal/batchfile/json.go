package batchfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// readJSON takes a list of objects, an object whose "actions" or "orders" is such a list, or one object a line.
func readJSON(text string) ([]Row, error) {
	var rows []Row
	decoder := json.NewDecoder(strings.NewReader(text))
	for number := 1; ; {
		var value json.RawMessage
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			end := len(text)
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				end = min(end, int(syntax.Offset))
			}
			return nil, fmt.Errorf("line %d is not valid JSON: %w", 1+strings.Count(text[:end], "\n"), err)
		}
		for _, item := range items(value) {
			row, err := readObject(item, number)
			if err != nil {
				return nil, fmt.Errorf("row %d: %w", number, err)
			}
			if rows, err = add(rows, row); err != nil {
				return nil, err
			}
			number++
		}
	}
}

func items(value json.RawMessage) []json.RawMessage {
	var list []json.RawMessage
	if json.Unmarshal(value, &list) == nil {
		return list
	}
	var wrapper map[string][]json.RawMessage
	if json.Unmarshal(value, &wrapper) == nil && len(wrapper) == 1 {
		for name, list := range wrapper {
			if name = Squash(name); name == "actions" || name == "orders" {
				return list
			}
		}
	}
	return []json.RawMessage{value}
}

// readObject reads tokens, since decoding into a map would hide a name that is given twice.
func readObject(object json.RawMessage, number int) (Row, error) {
	row := Row{Number: number, Fields: map[string]string{}}
	decoder := json.NewDecoder(bytes.NewReader(object))
	decoder.UseNumber()
	next := func() json.Token {
		token, _ := decoder.Token() // the object has been parsed once
		return token
	}
	if next() != json.Delim('{') {
		return row, errors.New(`an action is an object, such as {"market": "BTC-USD", "side": "buy", "size": "0.5", "price": "19990"}`)
	}
	for decoder.More() {
		name, err := column(fmt.Sprint(next()))
		if err != nil {
			return row, err
		}
		switch value := next().(type) {
		case nil:
		case json.Delim:
			err = fmt.Errorf("%s must be a string, a number, true or false", name)
		default:
			err = row.set(name, fmt.Sprint(value))
		}
		if err != nil {
			return row, err
		}
	}
	return row, nil
}
