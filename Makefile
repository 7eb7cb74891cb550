VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
COMMIT  ?= $(shell git rev-parse HEAD 2>/dev/null)

# With a C compiler, signatures are verified by libsecp256k1, which is over twice as fast.
HAVE_CC := $(shell [ "$$(go env CGO_ENABLED)" = 1 ] && command -v $(firstword $(shell go env CC)))
TAGS    ?= $(if $(HAVE_CC),libsecp256k1_sdk)

STAMP    := github.com/cosmos/cosmos-sdk/version
GO_BUILD := -tags '$(TAGS)' -ldflags '-X $(STAMP).Version=$(VERSION) -X $(STAMP).Commit=$(COMMIT) -X $(STAMP).BuildTags=$(TAGS)'

TOOLS_DIR    := $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
LINT_VERSION := 2.12.0

.PHONY: build install test bench devnet lint proto clean

build:
	go build $(GO_BUILD) -o build/appd ./cmd/appd

install:
	go install $(GO_BUILD) ./cmd/appd

test:
	go test -tags '$(TAGS)' -timeout 30m ./...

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
