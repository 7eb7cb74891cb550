package maker

import (
	"cmp"
	"time"

	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/units"
)

// State says what a maker is doing.
type State string

// The states. It places orders only while Quoting.
const (
	// Quoting means that the record of orders and the inventory are those after the status's block.
	Quoting State = "quoting"
	// CatchingUp means that the maker knows of blocks that it has not read.
	CatchingUp State = "catching-up"
	// Arming means that the scheduled cancel is not yet set.
	Arming State = "arming"
	// NoPrice means that the oracle's price is stale. The quotes are cancelled.
	NoPrice State = "no-price"
	// Waiting means that no block has come for a while: the link or the chain is down.
	Waiting  State = "waiting"
	Stopping State = "stopping"
	Stopped  State = "stopped"
)

// silence is how long the maker goes without a block before it says that it waits.
const silence = 3 * time.Second

// Status is a maker's view after a block.
type Status struct {
	State  State
	Height int64
	// Middle is the price that the grid lies around, in nanoticks.
	Middle units.Amount
	Orders []tracker.Order
	Inventory
	// Refusal is the last reason for which a request failed, until a later transaction has none. Otherwise it
	// says so if quotes are left out for lying beyond the price band.
	Refusal error
}

func (m *Maker) report(state State) {
	if m.config.OnStatus != nil {
		m.config.OnStatus(Status{state, m.height, m.middle(), m.orders.Orders(), m.inventory.Inventory, cmp.Or(m.refusal, m.beyondBand)})
	}
}
