package node_test

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// cli runs command lines, split at spaces, for one test or subtest.
type cli struct {
	*node.Node
	t *testing.T
}

// doc is a command's JSON output.
type doc map[string]any

// rows returns some fields of each item of a list, joined by spaces. The list must not be null.
func (d doc) rows(list string, fields ...string) []string {
	rows := []string{}
	for _, item := range d[list].([]any) {
		rows = append(rows, doc(item.(map[string]any)).get(fields...))
	}
	return rows
}

func (d doc) get(fields ...string) string {
	var values []string
	for _, field := range fields {
		values = append(values, fmt.Sprint(d[field]))
	}
	return strings.Join(values, " ")
}

func (c cli) text(line string) string {
	c.t.Helper()
	res := c.Run(strings.Fields(line)...)
	require.Zero(c.t, res.ExitCode, "appd %s:\n%s%s", line, res.Stdout, res.Stderr)
	return res.Stdout
}

func (c cli) json(line string) doc {
	c.t.Helper()
	return c.parse(c.text(line + " --output json"))
}

func (c cli) parse(text string) (d doc) {
	c.t.Helper()
	require.NoError(c.t, json.Unmarshal([]byte(text), &d), text)
	return d
}

// refused runs a command that must fail with one line that holds want, and returns its standard output.
func (c cli) refused(line, want string) string {
	c.t.Helper()
	res := c.Run(strings.Fields(line)...)
	require.Equal(c.t, 1, res.ExitCode, "appd %s:\n%s%s", line, res.Stdout, res.Stderr)
	require.Contains(c.t, res.Stderr, want, line)
	require.Equal(c.t, 1, strings.Count(res.Stderr, "\n"), res.Stderr)
	return res.Stdout
}

func (c cli) place(order string) doc {
	c.t.Helper()
	return c.json("tx clob place-order " + order)
}

// await repeats a query until some of its fields read as wanted.
func (c cli) await(line, want string, fields ...string) doc {
	c.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; {
		if d := c.json(line); d.get(fields...) == want || time.Now().After(deadline) {
			require.Equal(c.t, want, d.get(fields...), line)
			return d
		}
	}
}

// awaitRows repeats a query until its list reads as wanted.
func (c cli) awaitRows(line, list string, want []string, fields ...string) {
	c.t.Helper()
	rows := c.json(line).rows(list, fields...)
	for deadline := time.Now().Add(20 * time.Second); len(rows) < len(want) && time.Now().Before(deadline); {
		rows = c.json(line).rows(list, fields...)
	}
	require.Equal(c.t, want, rows, line)
}

// setInGenesis gives a setting another value, in JSON.
func setInGenesis(t *testing.T, n *node.Node, name, value string) {
	t.Helper()
	path := n.ConfigFile("genesis.json")
	genesis, err := os.ReadFile(path)
	require.NoError(t, err)
	setting := regexp.MustCompile(`("` + name + `":\s*)[^,\s}]+`)
	require.True(t, setting.Match(genesis), name)
	require.NoError(t, os.WriteFile(path, setting.ReplaceAll(genesis, []byte("${1}"+value)), 0o600))
}

// switchOffInterest keeps funding from changing the figures of a test that runs across a full hour.
func switchOffInterest(t *testing.T, n *node.Node) {
	t.Helper()
	setInGenesis(t, n, "funding_interest_ppm", "0")
}
