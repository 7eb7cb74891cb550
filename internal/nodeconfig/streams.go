package nodeconfig

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	serverconfig "github.com/cosmos/cosmos-sdk/server/config"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"

	"github.com/clobchain/clobchain/internal/streamhub"
	eventskeeper "github.com/clobchain/clobchain/x/events/keeper"
)

// Streams is the [streams] section of app.toml.
type Streams struct {
	// KeepEventBlocks is negative to keep all.
	KeepEventBlocks int
	streamhub.Config
}

func defaultStreams() Streams {
	return Streams{eventskeeper.DefaultKeepBlocks, streamhub.Config{}.WithDefaults()}
}

type setting struct {
	name    string
	value   *int
	least   int
	comment string
}

const keepEventBlocks = "keep-event-blocks"

func (s *Streams) settings() []setting {
	return []setting{
		{keepEventBlocks, &s.KeepEventBlocks, 10, "How many blocks' events are kept on disk, for queries, streams and indexers. 0 keeps all."},
		{"max-replay-blocks", &s.MaxReplayBlocks, 1, "The age of the oldest cursor that a subscriber may resume from."},
		{"book-history-blocks", &s.BookHistoryBlocks, 1, "The same for a book. Those levels are kept in memory."},
		{"max-lag-blocks", &s.MaxLagBlocks, 1, "A reader that falls further behind is cut off."},
		{"max-connections", &s.MaxConnections, 1, "WebSockets, and gRPC connections with a subscription. WebSockets also count against api.max-open-connections."},
		{"max-subscriptions", &s.MaxSubscriptions, 1, "On the whole node."},
		{"max-subscriptions-per-connection", &s.MaxSubscriptionsPerConnection, 1, "On one connection."},
		{"max-message-bytes", &s.MaxMessageBytes, 1024, "The largest message that the node sends."},
	}
}

// The SDK writes every app.toml from one template that the process shares.
func init() { serverconfig.SetConfigTemplate(AppTemplate()) }

// AppTemplate returns the template of app.toml, for the values of App.
func AppTemplate() string {
	var text strings.Builder
	text.WriteString(serverconfig.DefaultConfigTemplate + HistoryTemplate + "\n[streams]\n")
	defaults := defaultStreams()
	for _, s := range defaults.settings() {
		fmt.Fprintf(&text, "\n# %s\n%s = %d\n", s.comment, s.name, *s.value)
	}
	return text.String()
}

// ReadStreams returns a node's settings. One that app.toml leaves out has its default.
func ReadStreams(options servertypes.AppOptions) (Streams, error) {
	streams := defaultStreams()
	for _, s := range streams.settings() {
		given := options.Get("streams." + s.name)
		if given == nil {
			continue
		}
		n, err := strconv.ParseInt(strings.TrimSpace(fmt.Sprint(given)), 10, 32)
		switch {
		case err == nil && n == 0 && s.name == keepEventBlocks:
			n = -1
		case err != nil || int(n) < s.least:
			return streams, fmt.Errorf("streams.%s in app.toml is %q: give a whole number from %d to %d", s.name, fmt.Sprint(given), s.least, math.MaxInt32)
		}
		*s.value = int(n)
	}
	return streams, nil
}
