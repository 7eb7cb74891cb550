package testutil

import (
	"fmt"
	"slices"
	"time"

	"cosmossdk.io/log"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
)

// Option changes how NewChain sets a chain up.
type Option func(*config)

type config struct {
	chainID      string
	logger       log.Logger
	traders      []string
	genesisTime  time.Time
	genesisEdits []func(app.GenesisState) error
	consensus    *cmttypes.ConsensusParams
	baseOptions  []func(*baseapp.BaseApp)
	reopenEvery  int64
	oneReplica   bool
	guard        PlacementGuard
}

func defaultConfig() config {
	return config{
		chainID:     ChainID,
		logger:      log.NewNopLogger(),
		traders:     slices.Clone(devnet.TraderNames),
		genesisTime: time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC),
		consensus:   app.DefaultConsensusParams(),
		reopenEvery: 1,
	}
}

// WithAccounts adds accounts that are funded as alice, bob and carol are.
func WithAccounts(names ...string) Option {
	return func(c *config) { c.traders = append(c.traders, names...) }
}

// WithGenesisTime sets the time of the genesis and of the first block.
func WithGenesisTime(t time.Time) Option {
	return func(c *config) { c.genesisTime = t.UTC() }
}

// WithGenesis edits one module's genesis:
//
//	WithGenesis("bank", func(g *banktypes.GenesisState) { g.Params.DefaultSendEnabled = false })
func WithGenesis[T any, P interface {
	*T
	proto.Message
}](module string, edit func(P),
) Option {
	return func(c *config) {
		c.genesisEdits = append(c.genesisEdits, func(genesis app.GenesisState) (err error) {
			cdc, state := app.GetEncoding().Codec, P(new(T))
			if err := cdc.UnmarshalJSON(genesis[module], state); err != nil {
				return fmt.Errorf("read the genesis of module %q as %T: %w", module, state, err)
			}
			edit(state)
			genesis[module], err = cdc.MarshalJSON(state)
			return err
		})
	}
}

// WithConsensusParams edits the consensus parameters, such as the block limits.
func WithConsensusParams(edit func(*cmttypes.ConsensusParams)) Option {
	return func(c *config) { edit(c.consensus) }
}

// WithBaseAppOptions gives every replica node settings, such as pruning or a minimum gas price.
func WithBaseAppOptions(options ...func(*baseapp.BaseApp)) Option {
	return func(c *config) { c.baseOptions = append(c.baseOptions, options...) }
}

// WithLogger has every replica write its log.
func WithLogger(logger log.Logger) Option {
	return func(c *config) { c.logger = logger }
}

// WithReopenEvery builds the third replica again only every so many blocks. It is
// for long runs: building a BaseApp costs far more than a small block does.
func WithReopenEvery(blocks int64) Option {
	return func(c *config) { c.reopenEvery = max(blocks, 1) }
}
