// Command appd runs a Clobchain node and talks to one.
package main

import (
	"os"

	"github.com/clobchain/clobchain/cmd/appd/internal/commands"
)

func main() { os.Exit(commands.Run(os.Args[1:])) }
