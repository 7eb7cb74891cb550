package feed

import (
	"google.golang.org/protobuf/encoding/protowire"

	events "github.com/clobchain/clobchain/x/events/types"
)

const (
	// stateField is EventOrderRemoved.state, which a quote that never filled does not have.
	stateField = 6
	// settlementField is EventClaimPaid.settlement.
	settlementField = 6
)

// pick decodes the events that history keeps. Nearly all of a busy block is quotes that come and go
// unfilled, and those are passed over without being decoded.
func pick(list events.List) (kept []events.Event, err error) {
	for index, entry := range list.Entries() {
		if !wanted(entry) {
			continue
		}
		event := events.Event{Index: index}
		if err := event.Unmarshal(entry.Encoded); err != nil {
			return nil, err
		}
		kept = append(kept, event)
	}
	return kept, nil
}

func wanted(entry events.Entry) bool {
	switch entry.Kind {
	case "order_removed":
		return hasField(entry.Body, stateField)
	case "claim_paid":
		return hasField(entry.Body, settlementField)
	case "fill", "funding_payment", "funding_rate", "liquidation", "deleveraging", "debt_covered", "position_settled",
		"subaccount_deposit", "subaccount_withdraw", "subaccount_balance_transfer", "external_transfer":
		return true
	}
	return false
}

func hasField(message []byte, field protowire.Number) bool {
	for {
		number, _, size := protowire.ConsumeField(message)
		if size < 0 || number == field {
			return size >= 0
		}
		message = message[size:]
	}
}
