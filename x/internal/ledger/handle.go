package ledger

// Handle carries an Env inside the exchange's keeper. It has nothing exported, so the keeper can pass
// through a chain's wiring to the order book, and only code that imports this package can open it.
type Handle struct{ env *Env }

// NewHandle wraps an Env.
func NewHandle(env *Env) Handle { return Handle{env} }

func (h Handle) ledgerEnv() *Env { return h.env }

// EnvOf returns the Env of whatever embeds a Handle.
func EnvOf(holder interface{ ledgerEnv() *Env }) *Env { return holder.ledgerEnv() }
