// Package types holds the oracle's messages, parameters and errors.
package types

const (
	// ModuleName is the module's name in genesis and in error codes.
	ModuleName = "oracle"
	// StoreKey names the module's store.
	StoreKey = ModuleName
)
