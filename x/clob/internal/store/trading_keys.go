package store

import (
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func tradingKeyKey(id exchange.SubaccountId, key string) []byte {
	return append(appendSubaccount(newKey(prefixTradingKeys), id), key...)
}

// TradingKeyExpiry returns when a trading key ends, or 0 if it is not registered.
func (s Store) TradingKeyExpiry(id exchange.SubaccountId, key string) int64 {
	var record types.TradingKey
	s.get(tradingKeyKey(id, key), &record)
	return record.ExpiryTime
}

// SetTradingKey registers a key, or deletes it if its expiry is 0.
func (s Store) SetTradingKey(key types.TradingKey) {
	if key.ExpiryTime == 0 {
		s.kv.Delete(tradingKeyKey(key.Subaccount, key.Key))
	} else {
		s.set(tradingKeyKey(key.Subaccount, key.Key), &key)
	}
}

// TradingKeys returns a subaccount's trading keys, or everyone's if id is nil.
func (s Store) TradingKeys(id *exchange.SubaccountId) []types.TradingKey {
	prefix := []byte{prefixTradingKeys}
	if id != nil {
		prefix = tradingKeyKey(*id, "")
	}
	return collect(decoded[types.TradingKey](s.under(prefix...)))
}

// Authorize returns an error unless the signer owns the subaccount, or is a trading key of it now.
func (s Store) Authorize(signer string, id exchange.SubaccountId, now int64) error {
	if signer == id.Owner {
		return nil
	}
	switch expiry := s.TradingKeyExpiry(id, signer); {
	case expiry == 0:
		return types.ErrUnauthorized.Wrapf("%.100s neither owns %.110s nor is a trading key of it", signer, id.Name())
	case expiry <= now:
		return types.ErrUnauthorized.Wrapf("the trading key %s of %s expired at %d", signer, id.Name(), expiry)
	}
	return nil
}
