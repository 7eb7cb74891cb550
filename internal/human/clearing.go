package human

import (
	"cmp"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Deleveraging is one side of a trade that a close-out made with an opposite position.
type Deleveraging struct {
	Market    string `json:"market"`
	Side      string `json:"side"`
	Size      string `json:"size"`
	Price     string `json:"price"`
	MarkPrice string `json:"mark_price"`
	Value     string `json:"value" table:"-"`
	// Cost is what it lost against closing at the mark, and is negative for a gain.
	Cost         string `json:"cost"`
	ClosedOut    bool   `json:"closed_out"`
	Counterparty string `json:"counterparty" table:"-"`
}

// DeleveragingOf returns an event of market m.
func DeleveragingOf(m *exchange.Market, e *exchange.EventDeleveraging) Deleveraging {
	return Deleveraging{
		Market: m.Ticker, Side: Side(e.Side), Size: m.FormatSize(e.Quantums), Price: m.FormatNanoticks(e.Price), MarkPrice: m.FormatNanoticks(e.MarkPrice),
		Value: m.FormatQuote(e.Value), Cost: m.FormatQuote(e.Cost), ClosedOut: e.ClosedOut, Counterparty: e.Counterparty.Name(),
	}
}

var skipReasons = map[exchange.SkipReason]string{
	exchange.SKIP_REASON_HEALTHY:       "the position was healthy, or gone, when its turn came",
	exchange.SKIP_REASON_MARKET_HALTED: "the market was paused, had no fresh price, or matched nothing but close-outs",
	exchange.SKIP_REASON_NO_LIQUIDITY:  "the book has no order near enough to the mark",
	exchange.SKIP_REASON_BLOCK_FULL:    "the block's liquidations went to traders with more at stake",
	exchange.SKIP_REASON_TRIGGER_FIRST: "the trader's own stop has fired and goes first; the chain goes on in the next block",
	exchange.SKIP_REASON_REPEATED:      "an earlier request in that block was for the same margin, and earns the reward",
}

// WhySkipped says why a liquidation that was asked for closed nothing.
func WhySkipped(reason exchange.SkipReason) string {
	return cmp.Or(skipReasons[reason], Word(reason, "SKIP_REASON_"))
}
