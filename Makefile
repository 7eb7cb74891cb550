VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
COMMIT  ?= $(shell git rev-parse HEAD 2>/dev/null)

# On Linux with a C compiler, signatures are verified by libsecp256k1, which is over twice as fast.
HAVE_CC := $(shell [ "$$(go env CGO_ENABLED)" = 1 ] && command -v $(firstword $(shell go env CC)))
TAGS    ?= $(if $(and $(HAVE_CC),$(filter linux,$(shell go env GOOS))),libsecp256k1_sdk)

# Binaries hold no path of the machine, and every clone shares one build cache.
export GOFLAGS := $(sort $(shell go env GOFLAGS) -trimpath)

STAMP    := github.com/cosmos/cosmos-sdk/version
GO_BUILD := -tags '$(TAGS)' -ldflags '-X $(STAMP).Version=$(VERSION) -X $(STAMP).Commit=$(COMMIT) -X $(STAMP).BuildTags=$(TAGS)'
# make lint runs vet.
GO_TEST  := go test -tags '$(TAGS)' -vet off

TOOLS_DIR    := $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
LINT_VERSION := 2.12.0

# make proto installs buf.
BUF := PATH='$(TOOLS_DIR)':"$$PATH" buf
# Fails if a proto of one of the given images is broken.
buf_breaking = for image in $(1); do $(BUF) breaking proto --exclude-imports --against $$image || exit; done

# Each release has a folder of records. The next one's is the first that releases.txt does not list.
RECORDS  := e2e/compat/testdata
RELEASED  = $(addprefix $(RECORDS)/,$(shell cut -d ' ' -f 1 $(RECORDS)/releases.txt))
NEXT      = $(RECORDS)/v$(words $(RELEASED) next)

.PHONY: build install test sim promises test-race test-web web check-proto test-typescript test-release test-network test-network-short soak record bench devnet lint proto clean

build:
	go build $(GO_BUILD) -o build/appd ./cmd/appd

install:
	go install $(GO_BUILD) ./cmd/appd

test:
	$(GO_TEST) -timeout 30m ./...

# Queries beside blocks, under the race detector.
test-race:
	$(GO_TEST) -race ./e2e/busy

# Checks the trading page's types with tsc, and rebuilds its committed bundle. Needs Node.js and npm.
web:
	cd web && npm ci --ignore-scripts --no-audit --no-fund && npm run generate && npm run build

# Also needs Chromium.
test-web: web build
	@git diff --quiet -- web/dist || { echo 'web/dist was out of date: commit what make web has built' >&2; exit 1; }
	cd web && npm test

# Runs the TypeScript example against a node. Needs Node.js and npm.
test-typescript:
	cd examples/typescript && npm ci --no-audit --no-fund && npm run build
	$(GO_TEST) -count 1 ./e2e/typescript -example

# The latest release, built from the git history, against this code: its chain, homes, clients and Go names.
# Needs Node.js and npm.
test-release:
	release=$$(TAGS='$(TAGS)' scripts/build-release.sh) && \
		TAGS='$(TAGS)' scripts/check-api.sh "$$release" && \
		$(GO_TEST) -timeout 30m -count 1 ./e2e/release -release "$$release" $(RELEASE_FLAGS)

# Real nodes on loopback, with faults. To repeat a run's random choices: make test-network NETWORK_FLAGS='-seed N'
test-network:
	$(GO_TEST) -timeout 60m -count 1 -v ./e2e/network -network $(NETWORK_FLAGS)

test-network-short:
	$(MAKE) test-network NETWORK_FLAGS='-short $(NETWORK_FLAGS)'

# The market maker against takers for ten minutes, with its link cut and the node killed once a minute.
soak:
	$(GO_TEST) -timeout 30m -count 1 -v ./e2e/streams -run TestMakerAgainstTakers -soak 10m

# Records what every later release must keep: the protos, the API's names, the commands, a genesis and some blocks.
# It writes only the next release's folder, as often as you like, and fails if something of an earlier release is gone.
record: proto
	$(call buf_breaking,$(addsuffix /protos.binpb,$(RELEASED)))
	mkdir -p $(NEXT)
	$(BUF) build proto --exclude-source-info --output $(NEXT)/protos.binpb
	$(GO_TEST) -count 1 ./e2e/compat -record
	$(GO_TEST) -count 1 ./cmd/appd -run TestRecordedCommandsAreKept -record

# For example: make sim SIM_FLAGS='-first 17 -seeds 1 -trace'
SIM_FLAGS ?= -seeds 200
sim:
	cd e2e/sim && $(GO_TEST) -timeout 0 -count 1 -run TestSimulation $(SIM_FLAGS)

# For example: make promises PROMISES_FLAGS='-first 17 -seeds 1 -trace'
PROMISES_FLAGS ?= -seeds 2000
promises:
	cd e2e/promises && $(GO_TEST) -timeout 0 -count 1 -run 'TestPromises$$' $(PROMISES_FLAGS)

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

check-proto: proto
	$(BUF) lint proto
	$(BUF) format proto --diff --exit-code
	$(call buf_breaking,$(addsuffix /protos.binpb,$(RELEASED)) $(wildcard $(NEXT)/protos.binpb))
	@changed=$$(git status --porcelain -- '*.pb.go' '*.pb.gw.go' app/internal/openapi/openapi.json) || exit; \
		[ -z "$$changed" ] || { echo "generated code was out of date: commit what make proto has written"; echo "$$changed"; exit 1; } >&2

clean:
	rm -rf build
