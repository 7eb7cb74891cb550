package streamhub

import "cmp"

// Config holds a node's limits on its streams. A field that is 0 has its default.
type Config struct {
	// MaxConnections counts WebSockets, and gRPC connections that have a subscription.
	MaxConnections int
	// MaxSubscriptions is for the whole node.
	MaxSubscriptions              int
	MaxSubscriptionsPerConnection int
	// MaxMessageBytes is the size of the largest message that the node sends.
	MaxMessageBytes int
	// MaxLagBlocks is how far a reader may fall behind before it is cut off.
	MaxLagBlocks int
	// MaxReplayBlocks is the age of the oldest cursor.
	MaxReplayBlocks int
	// BookHistoryBlocks is the age of a book's oldest cursor. Those books are kept in memory.
	BookHistoryBlocks int
}

// WithDefaults fills the fields that are 0.
func (c Config) WithDefaults() Config {
	return Config{
		// Half of the REST server's connections, which WebSockets share.
		MaxConnections:                cmp.Or(c.MaxConnections, 500),
		MaxSubscriptions:              cmp.Or(c.MaxSubscriptions, 2000),
		MaxSubscriptionsPerConnection: cmp.Or(c.MaxSubscriptionsPerConnection, 64),
		MaxMessageBytes:               cmp.Or(c.MaxMessageBytes, 16<<20),
		MaxLagBlocks:                  cmp.Or(c.MaxLagBlocks, 50),
		MaxReplayBlocks:               cmp.Or(c.MaxReplayBlocks, 5000),
		BookHistoryBlocks:             cmp.Or(c.BookHistoryBlocks, 64),
	}
}
