package commands

import (
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/cmd/appd/internal/trading"
)

// queryCommands returns the groups under "appd query" for Clobchain's own modules.
func queryCommands() []*cobra.Command {
	return append(trading.QueryCommands(), trading.HistoryCommand())
}

// txCommands returns the groups under "appd tx" for Clobchain's own modules.
// They send their messages with package txflow.
func txCommands() []*cobra.Command {
	return trading.TxCommands()
}
