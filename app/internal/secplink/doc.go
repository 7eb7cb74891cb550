// Package secplink lets a program link two copies of libsecp256k1: the SDK's, under the build tag
// libsecp256k1_sdk, and go-ethereum's, which ibc-go's transfer module imports and never calls.
// The linker keeps the first definition of each symbol. That needs a GNU-style linker, so the tag is for Linux only.
package secplink
