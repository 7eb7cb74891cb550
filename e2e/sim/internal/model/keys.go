package model

import "slices"

const day = 86_400

// TradingKey lets an address trade for a subaccount. As a message it registers the key, or revokes it
// if Expiry is 0.
type TradingKey struct {
	Sub    Sub
	Key    string
	Expiry int64
}

func (k TradingKey) apply(w *World) {
	others := Filter(w.Keys, func(old TradingKey) bool { return old.Sub != k.Sub || old.Key != k.Key })
	if k.Expiry == 0 {
		need(len(others) < len(w.Keys), "there is no such key")
		w.Keys = others
		return
	}
	need(k.Key != k.Sub.Owner, "the key is the owner")
	need(w.Now < k.Expiry && k.Expiry <= w.Now+366*day, "the key's expiry is out of range")
	w.Keys = append(Filter(others, func(old TradingKey) bool { return old.Sub != k.Sub || old.Expiry > w.Now }), k)
}

func (w *World) authorize(signer string, sub Sub) {
	w.lane.signer = signer
	need(signer == sub.Owner || slices.ContainsFunc(w.Keys, func(k TradingKey) bool {
		return k.Sub == sub && k.Key == signer && k.Expiry > w.Now
	}), "the signer may not trade for the subaccount")
}
