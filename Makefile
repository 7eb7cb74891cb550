VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
COMMIT  ?= $(shell git rev-parse HEAD 2>/dev/null)

# On Linux with a C compiler, signatures are verified by libsecp256k1, which is over twice as fast.
HAVE_CC := $(shell [ "$$(go env CGO_ENABLED)" = 1 ] && command -v $(firstword $(shell go env CC)))
TAGS    ?= $(if $(and $(HAVE_CC),$(filter linux,$(shell go env GOOS))),libsecp256k1_sdk)

STAMP    := github.com/cosmos/cosmos-sdk/version
GO_BUILD := -tags '$(TAGS)' -ldflags '-X $(STAMP).Version=$(VERSION) -X $(STAMP).Commit=$(COMMIT) -X $(STAMP).BuildTags=$(TAGS)'

TOOLS_DIR    := $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
LINT_VERSION := 2.12.0

.PHONY: build install test test-typescript test-network test-network-short record bench devnet lint proto clean

build:
	go build $(GO_BUILD) -o build/appd ./cmd/appd

install:
	go install $(GO_BUILD) ./cmd/appd

test:
	go test -tags '$(TAGS)' -timeout 30m ./...

# Runs the TypeScript example against a node. Needs Node.js and npm.
test-typescript:
	scripts/build-typescript.sh
	go test -tags '$(TAGS)' -count 1 ./e2e/typescript -example

# Real nodes on loopback, with faults. To repeat a run's random choices: make test-network NETWORK_FLAGS='-seed N'
test-network:
	go test -tags '$(TAGS)' -timeout 60m -count 1 -v ./e2e/network -network $(NETWORK_FLAGS)

test-network-short:
	$(MAKE) test-network NETWORK_FLAGS='-short $(NETWORK_FLAGS)'

# Records the genesis and the blocks that every later release must replay.
record:
	go test -tags '$(TAGS)' -count 1 ./e2e/compat -record

# For example: make devnet DEVNET_FLAGS='--home /tmp/devnet --bare'
devnet: build
	build/appd devnet $(DEVNET_FLAGS)

# For example: make bench RUNS=1 ONLY=book
bench: build
	scripts/bench.sh build/appd '$(RUNS)' '$(ONLY)'

lint:
	@'$(TOOLS_DIR)/golangci-lint' version 2>/dev/null | grep -qwF '$(LINT_VERSION)' || \
		go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
	'$(TOOLS_DIR)/golangci-lint' run --build-tags '$(TAGS)' ./...

proto:
	scripts/protogen.sh

clean:
	rm -rf build
