// Package v2 is the upgrade from the first release.
package v2

import "github.com/clobchain/clobchain/app/upgrades"

// Name is what governance schedules.
const Name = "v2"

// Upgrade adds no store. Its work is the migration of x/exchange, which puts every market on the
// standard risk terms, pools the cash of those that allow cross margin, and pays the claims that it can.
var Upgrade = upgrades.Upgrade{Name: Name, Previous: "v1"}
