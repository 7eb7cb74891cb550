package main

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/cmd/appd/internal/commands"
	"github.com/clobchain/clobchain/internal/testkit/records"
)

const commandsFile = "commands.txt"

var record = flag.Bool("record", false, "record the commands and flags of the next release")

// names gives each command's flags, shorthands and aliases. The SDK's two sets of flags are listed once, as +tx and +query.
type names map[string][]string

func TestRecordedCommandsAreKept(t *testing.T) {
	now := namesOf(commands.Root())
	all := records.Open(t, "../../e2e/compat/testdata")
	for _, path := range all.Binding(commandsFile, *record) {
		require.Empty(t, now.missing(records.Read(t, path)), "scripts rely on these commands of %s: put them back", path)
	}
	if *record {
		all.Write(t, commandsFile, now.String())
	}
}

func TestARemovedCommandOrFlagIsNoticed(t *testing.T) {
	root := commands.Root()
	recorded := namesOf(root).String()
	maker, _, err := root.Find([]string{"maker"})
	require.NoError(t, err)
	root.RemoveCommand(maker)
	root.PersistentFlags().Lookup(flags.FlagHome).Name = "dir"
	require.Subset(t, namesOf(root).missing(recorded), []string{"appd --home", "appd maker"})
}

func namesOf(root *cobra.Command) names {
	tx, query := &cobra.Command{}, &cobra.Command{}
	flags.AddTxFlagsToCmd(tx)
	flags.AddQueryFlagsToCmd(query)
	n := names{"+tx": flagsOf(tx), "+query": flagsOf(query)}
	n.add(root)
	return n
}

func (n names) add(cmd *cobra.Command) {
	words := flagsOf(cmd)
	for _, set := range []string{"+tx", "+query"} {
		if !slices.ContainsFunc(n[set], func(word string) bool { return !slices.Contains(words, word) }) {
			words = append(slices.DeleteFunc(words, func(word string) bool { return slices.Contains(n[set], word) }), set)
		}
	}
	n[cmd.CommandPath()] = append(words, cmd.Aliases...)
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			n.add(sub)
		}
	}
}

func flagsOf(cmd *cobra.Command) (words []string) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if words = append(words, "--"+f.Name); f.Shorthand != "" {
			words = append(words, "-"+f.Shorthand)
		}
	})
	return words
}

func (n names) String() string {
	var text strings.Builder
	for _, path := range slices.Sorted(maps.Keys(n)) {
		text.WriteString(strings.Join(append([]string{path + ":"}, n[path]...), " ") + "\n")
	}
	return text.String()
}

// missing returns what an earlier String has and n lacks.
func (n names) missing(recorded string) (gone []string) {
	for line := range strings.Lines(recorded) {
		path, words, _ := strings.Cut(line, ":")
		have, found := n[path]
		if !found {
			gone = append(gone, path)
			continue
		}
		for _, word := range strings.Fields(words) {
			if !slices.Contains(have, word) && !slices.ContainsFunc(have, func(set string) bool { return slices.Contains(n[set], word) }) {
				gone = append(gone, path+" "+word)
			}
		}
	}
	return gone
}
