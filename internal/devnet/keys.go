package devnet

import "slices"

// The keys of the devnet's own programs.
const (
	// FaucetName pays the visitors of the trading page.
	FaucetName = "faucet"
	// TakerName trades against a simulated devnet's quotes.
	TakerName = "taker"
)

// fundedKeys returns the keys that start with money to trade.
func (s Settings) fundedKeys() []string {
	if s.Simulated {
		return slices.Concat(TraderNames, []string{MakerName, TakerName, FaucetName})
	}
	return slices.Concat(TraderNames, []string{FaucetName})
}
