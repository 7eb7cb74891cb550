package devnet

import "slices"

// The keys of the devnet's own programs.
const (
	// FaucetName pays the visitors of the trading page.
	FaucetName = "faucet"
	// MakerName quotes on a simulated devnet.
	MakerName = "maker"
	// TakerName trades against those quotes.
	TakerName = "taker"
)

// fundedKeys returns the keys that start with money to trade.
func (s Settings) fundedKeys() []string {
	if s.Simulated {
		return slices.Concat(TraderNames, []string{MakerName, TakerName, FaucetName})
	}
	return slices.Concat(TraderNames, []string{FaucetName})
}
