// Package txindex prunes CometBFT's index of transactions and block events, which CometBFT 0.38 only adds to.
package txindex

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	cmtdb "github.com/cometbft/cometbft-db"
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cometbft/cometbft/crypto/tmhash"
)

const keysPerBatch = 10_000

// The index has three kinds of entry:
//
//	block_events…                       → height, as a varint
//	ATTRIBUTE/VALUE/HEIGHT/INDEX$es$SEQ → hash
//	hash                                → TxResult
var (
	blockPrefix = []byte("block_events")
	searchKey   = regexp.MustCompile(`/(\d+)/\d+\$es\$\d+$`)
)

// prune deletes what the index has of the heights below first, and returns the number of those transactions.
// Search keys go before the results that they point to, so an index that is left half done still answers.
func prune(db cmtdb.DB, first int64) (txs int, err error) {
	for _, results := range []bool{false, true} {
		txs, err = deleteIf(db, func(key, value []byte) (bool, error) {
			height, isResult, err := heightOf(key, value)
			return isResult == results && height < first, err
		})
		if err != nil {
			return 0, err
		}
	}
	return txs, db.Compact(nil, nil)
}

func heightOf(key, value []byte) (height int64, isResult bool, err error) {
	if bytes.HasPrefix(key, blockPrefix) {
		if height, n := binary.Varint(value); n > 0 {
			return height, false, nil
		}
	} else if parts := searchKey.FindSubmatch(key); parts != nil {
		height, err = strconv.ParseInt(string(parts[1]), 10, 64)
		return height, false, err
	} else if result := new(abci.TxResult); len(key) == tmhash.Size && result.Unmarshal(value) == nil {
		return result.Height, true, nil
	}
	return 0, false, fmt.Errorf("the index has an entry of no known form, with the key %.100q", key)
}

// deleteIf closes its iterator before each write, as the database requires.
func deleteIf(db cmtdb.DB, doomed func(key, value []byte) (bool, error)) (deleted int, err error) {
	for from, more := []byte(nil), true; more; more = from != nil {
		var keys [][]byte
		if keys, from, err = find(db, from, doomed); err != nil {
			return 0, err
		}
		batch := db.NewBatch()
		for _, key := range keys {
			err = errors.Join(err, batch.Delete(key))
		}
		if err = errors.Join(err, batch.WriteSync(), batch.Close()); err != nil {
			return 0, err
		}
		deleted += len(keys)
	}
	return deleted, nil
}

// find returns one batch of keys, and the key to go on from if there are more.
func find(db cmtdb.DB, from []byte, wanted func(key, value []byte) (bool, error)) (keys [][]byte, next []byte, err error) {
	entries, err := db.Iterator(from, nil)
	if err != nil {
		return nil, nil, err
	}
	defer entries.Close()
	for ; entries.Valid(); entries.Next() {
		if len(keys) == keysPerBatch {
			return keys, bytes.Clone(entries.Key()), nil
		}
		if yes, err := wanted(entries.Key(), entries.Value()); err != nil {
			return nil, nil, err
		} else if yes {
			keys = append(keys, bytes.Clone(entries.Key()))
		}
	}
	return keys, nil, entries.Error()
}
