//go:build libsecp256k1_sdk

package secplink

// #cgo linux LDFLAGS: -Wl,--allow-multiple-definition
import "C"
