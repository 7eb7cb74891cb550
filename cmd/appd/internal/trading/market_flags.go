package trading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	flagTick              = "tick"
	flagStep              = "step"
	flagMinValue          = "min-value"
	flagMakerFee          = "maker-fee"
	flagTakerFee          = "taker-fee"
	flagRelayerShare      = "relayer-share"
	flagInitialMargin     = "initial-margin"
	flagMaintenanceMargin = "maintenance-margin"
)

// marketFlags are the terms that a launch and an update share.
var marketFlags = slices.Concat(
	[]string{flagTick, flagStep, flagMinValue, flagMakerFee, flagTakerFee, flagRelayerShare, flagInitialMargin, flagMaintenanceMargin}, riskFlags)

func addMarketFlags(cmd *cobra.Command, derivative bool) {
	addRiskFlags(cmd, derivative)
	f := cmd.Flags()
	f.String(flagTick, "", "The gap between prices, such as 0.01")
	f.String(flagStep, "", "The gap between sizes, such as 0.1")
	f.String(flagMinValue, "", "The least value of an order, in whole quote tokens")
	f.String(flagMakerFee, "", "The maker's fee, such as 0.01%, or -0.01% for a rebate (with --propose)")
	f.String(flagTakerFee, "", "The taker's fee, such as 0.05% (with --propose)")
	f.String(flagRelayerShare, "", "The part of a fee that goes to the order's relayer, such as 40% (with --propose)")
	if derivative {
		f.String(flagInitialMargin, "", "The margin that a growing position needs, such as 10%")
		f.String(flagMaintenanceMargin, "", "The margin below which a position is liquidated, such as 5%")
	}
}

// parseRate reads a percentage from -100% to 100%.
func parseRate(what, text string) (*exchange.Rate, error) {
	number, marked := strings.CutSuffix(text, "%")
	ppm, err := units.ParseDecimal(number, 4)
	size, fits := ppm.Abs().Uint64()
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s %w", what, err)
	case !marked && !ppm.IsZero() || !fits || size > units.OneMillion:
		return nil, fmt.Errorf("%s is %.40q: give a percentage up to 100%%, with its sign, as in 0.5%%", what, text)
	case ppm.IsNegative():
		return exchange.NewRate(-units.Ppm(size)), nil
	}
	return exchange.NewRate(units.Ppm(size)), nil
}

// feeRates returns nil if none is given.
func (t *terms) feeRates() *exchange.FeeRates {
	return ifAny(exchange.FeeRates{
		Maker: read(t, flagMakerFee, parseRate), Taker: read(t, flagTakerFee, parseRate), RelayerShare: read(t, flagRelayerShare, parseRate),
	})
}

// marginRatios returns nil if neither is given.
func (t *terms) marginRatios() *exchange.MarginRatios {
	return ifAny(exchange.MarginRatios{Initial: read(t, flagInitialMargin, parseRate), Maintenance: read(t, flagMaintenanceMargin, parseRate)})
}

func ifAny[T comparable](value T) *T {
	var none T
	if value == none {
		return nil
	}
	return &value
}

// describe lists the given values as people read them: "tick 0.05, step 1".
func (t *terms) describe(names ...string) string {
	var parts []string
	for _, name := range names {
		if t.has(name) {
			parts = append(parts, strings.ReplaceAll(name, "-", " ")+" "+t.values[name])
		}
	}
	return strings.Join(parts, ", ")
}
