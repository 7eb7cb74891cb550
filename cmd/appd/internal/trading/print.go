package trading

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"text/tabwriter"
)

// A view is a struct whose JSON names also head its table. The tag table:"-" keeps a field to JSON, and
// table:"omitempty" drops a column that no row fills.

// print writes view as JSON, or else lets text write for people.
func (s *session) print(view any, text func(w io.Writer)) error {
	if s.json {
		encoder := json.NewEncoder(s.cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		return encoder.Encode(view)
	}
	w := tabwriter.NewWriter(s.cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	text(w)
	return w.Flush()
}

// printList prints {name: rows}, or a table.
func printList[T any](s *session, name string, rows []T) error {
	return s.print(map[string][]T{name: list(rows)}, func(w io.Writer) { table(w, name, rows) })
}

// list keeps an empty list from being null in JSON.
func list[T any](rows []T) []T { return append([]T{}, rows...) }

func table[T any](w io.Writer, name string, rows []T) {
	if len(rows) == 0 {
		fmt.Fprintf(w, "No %s.\n", strings.ReplaceAll(name, "_", " "))
		return
	}
	lines := make([][]string, len(rows)+1)
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		value := func(row T) reflect.Value { return reflect.ValueOf(row).FieldByIndex(field.Index) }
		filled := slices.ContainsFunc(rows, func(row T) bool { return !value(row).IsZero() })
		if tag := field.Tag.Get("table"); field.Anonymous || !field.IsExported() || tag == "-" || tag == "omitempty" && !filled {
			continue
		}
		lines[0] = append(lines[0], strings.ToUpper(label(field)))
		for i, row := range rows {
			lines[i+1] = append(lines[i+1], cell(value(row)))
		}
	}
	for _, line := range lines {
		fmt.Fprintln(w, strings.Join(line, "\t"))
	}
}

// sheet writes one view, a line for each field that has a value.
func sheet(w io.Writer, view any) {
	for _, field := range reflect.VisibleFields(reflect.TypeOf(view)) {
		value := reflect.ValueOf(view).FieldByIndex(field.Index)
		if kind := value.Kind(); !field.Anonymous && !value.IsZero() && kind != reflect.Slice && kind != reflect.Pointer {
			fmt.Fprintf(w, "%s\t%s\n", label(field), cell(value))
		}
	}
}

func label(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return strings.ReplaceAll(name, "_", " ")
}

// valueOrAbsent returns what a field points at, and "" for nil.
func valueOrAbsent(value reflect.Value) reflect.Value {
	if value.Kind() == reflect.Pointer && value.IsNil() {
		return reflect.ValueOf("")
	}
	return reflect.Indirect(value)
}

func cell(value reflect.Value) string {
	value = valueOrAbsent(value)
	switch text := fmt.Sprint(value.Interface()); {
	case value.Kind() == reflect.Bool && value.Bool():
		return "yes"
	case value.Kind() == reflect.Bool || text == "":
		return "-"
	default:
		return text
	}
}
