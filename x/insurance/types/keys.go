// Package types holds the insurance module's messages and state, and their validation.
package types

const (
	// ModuleName also names the module account that holds the funds' money.
	ModuleName = "insurance"
	// StoreKey names the module's store.
	StoreKey = ModuleName
)
