package keeper

// Oldest returns the oldest block whose list is kept, or 0 before the first block.
func (k *Keeper) Oldest() (int64, error) {
	stored, err := k.db.Get(keyOldest)
	return number(stored), err
}
