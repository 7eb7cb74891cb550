package upgrading

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	cmtconfig "github.com/cometbft/cometbft/config"
	cmtjson "github.com/cometbft/cometbft/libs/json"
	"github.com/cometbft/cometbft/privval"
	"github.com/cometbft/cometbft/state"
	cmttypes "github.com/cometbft/cometbft/types"
)

// comet is what CometBFT has on disk about a stopped node.
type comet struct {
	// reached is the last block that it has applied, or on top of which it has signed a vote.
	reached int64
	// validators are those of the next two blocks.
	validators []*cmttypes.ValidatorSet
	// address is that of the node's consensus key. It is empty if there is no key file.
	address cmttypes.Address
}

func readComet(config *cmtconfig.Config) (c comet, err error) {
	db, err := cmtconfig.DefaultDBProvider(&cmtconfig.DBContext{ID: "state", Config: config})
	if err != nil {
		return c, err
	}
	defer db.Close()
	last, err := state.NewStore(db, state.StoreOptions{}).Load()
	if err != nil {
		return c, err
	}
	var key privval.FilePVKey
	var signed privval.FilePVLastSignState
	if err := errors.Join(readIfThere(config.PrivValidatorKeyFile(), &key), readIfThere(config.PrivValidatorStateFile(), &signed)); err != nil {
		return c, err
	}
	c.reached = max(last.LastBlockHeight, signed.Height-1)
	c.validators = []*cmttypes.ValidatorSet{last.Validators, last.NextValidators}
	if key.PrivKey != nil {
		c.address = key.PrivKey.PubKey().Address()
	}
	return c, nil
}

// readIfThere stands in for privval's own loader, which ends the process on an error.
func readIfThere(path string, value any) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = cmtjson.Unmarshal(text, value)
	}
	if err != nil {
		return fmt.Errorf("read %s: %w", path, err)
	}
	return nil
}

func (c comet) isOnlyValidator() bool {
	for _, set := range c.validators {
		if set.IsNilOrEmpty() || set.Size() > 1 || !bytes.Equal(set.Validators[0].Address, c.address) {
			return false
		}
	}
	return true
}

// controlledBy reports whether these keys can make the next blocks without any other.
func (c comet) controlledBy(addresses ...cmttypes.Address) bool {
	for _, set := range c.validators {
		if set.IsNilOrEmpty() {
			return false
		}
		var power int64
		for _, address := range addresses {
			if _, validator := set.GetByAddress(address); validator != nil {
				power += validator.VotingPower
			}
		}
		if 3*power <= 2*set.TotalVotingPower() {
			return false
		}
	}
	return true
}
