// Package node_test drives the built appd against a devnet on loopback.
package node_test

import (
	"testing"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestMain(m *testing.M) { node.Main(m) }
