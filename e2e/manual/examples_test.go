package manual_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestMain(m *testing.M) { node.Main(m) }

// example is a command of a page, with the lines of its output that the page shows.
type example struct {
	args  []string
	shown []string
}

// examples returns the appd commands of a page's sh blocks, and of its transcripts, where they follow "$ ".
func examples(page string) (list []example) {
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		transcript := strings.HasPrefix(block[2], "$ ")
		if !transcript && block[1] != "sh" {
			continue
		}
		for line := range strings.Lines(block[2]) {
			if command, ok := strings.CutPrefix(strings.TrimPrefix(line, "$ "), "appd "); ok {
				list = append(list, example{args: strings.Fields(command)})
			} else if transcript {
				last := &list[len(list)-1]
				last.shown = append(last.shown, squeeze(line))
			}
		}
	}
	return list
}

func squeeze(line string) string { return strings.Join(strings.Fields(line), " ") }

// run reports whether the command ends and prints as the page shows.
func (e example) run(n *node.Node) (output string, ok bool) {
	res := n.Run(e.args...)
	output = res.Stdout + res.Stderr
	var lines []string
	for line := range strings.Lines(output) {
		lines = append(lines, squeeze(line))
	}
	fails := len(e.shown) > 0 && strings.HasPrefix(e.shown[0], "Error:")
	missing := slices.ContainsFunc(e.shown, func(line string) bool { return !slices.Contains(lines, line) })
	return output, fails == (res.ExitCode != 0) && !missing
}

func TestExamplesRunAsShown(t *testing.T) {
	for _, page := range []string{"trading.md", "order-types.md"} {
		t.Run(page, func(t *testing.T) {
			list := examples(read(t, filepath.Join(root, "docs", page)))
			require.NotEmpty(t, list)
			n := node.New(t)
			n.Start()
			for _, e := range list {
				output, ok := e.run(n)
				// What a block triggers trades in the next, which a person never outruns.
				for deadline := time.Now().Add(20 * time.Second); !ok && e.args[0] == "query" && time.Now().Before(deadline); {
					output, ok = e.run(n)
				}
				require.True(t, ok, "appd %s\nthe page shows:\n%s\nit printed:\n%s", strings.Join(e.args, " "), strings.Join(e.shown, "\n"), output)
			}
		})
	}
}
