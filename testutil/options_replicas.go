package testutil

// WithOneReplica runs blocks on a single replica, with no CheckTx and no checks after them. It is for runs
// of many short chains that make checks of their own. Such a chain cannot be exported or count store operations.
func WithOneReplica() Option {
	return func(c *config) { c.oneReplica = true }
}
