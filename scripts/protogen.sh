#!/usr/bin/env bash
# Generates Go from the packages under proto/clobchain, and the OpenAPI description.
#
#   scripts/protogen.sh                  every package
#   scripts/protogen.sh clob exchange    only these
#
# Runs may overlap: each works in a folder of its own and moves whole files into place.
set -euo pipefail
cd "$(dirname "$0")/.."

module=github.com/clobchain/clobchain

paths=()
for name in "$@"; do
  if [[ ! $name =~ ^[a-z0-9_]+$ || ! -d proto/clobchain/$name ]]; then
    echo "protogen: no package \"$name\"; choose from: $(cd proto/clobchain && echo *)" >&2
    exit 2
  fi
  paths+=(--path "proto/clobchain/$name")
done

gobin=$(go env GOBIN)
export PATH="${gobin:-$(go env GOPATH | cut -d: -f1)/bin}:$PATH"

need() {
  command -v "$1" >/dev/null || go install "$2"
}
need buf github.com/bufbuild/buf/cmd/buf@v1.65.0
need protoc-gen-gocosmos github.com/cosmos/gogoproto/protoc-gen-gocosmos@v1.7.2
need protoc-gen-grpc-gateway github.com/grpc-ecosystem/grpc-gateway/protoc-gen-grpc-gateway@v1.16.0
need protoc-gen-swagger github.com/grpc-ecosystem/grpc-gateway/protoc-gen-swagger@v1.16.0

# Inside the repository, so that a move from it is a rename. Go skips folders that start with a dot.
work=$(mktemp -d .protogen.XXXXXX)
trap 'rm -rf "$work"' EXIT

# place FILE TARGET replaces TARGET in one step, and leaves it alone if it is up to date.
place() {
  cmp -s "$1" "$2" && return
  mkdir -p "$(dirname "$2")"
  cat "$1" >"$work/next"
  mv -f "$work/next" "$2"
}

scripts/proto-deps.sh

buf generate proto ${paths[@]+"${paths[@]}"} --output "$work/out"
(cd "$work/out/$module" && find . -name '*.go') | while read -r file; do
  place "$work/out/$module/$file" "$file"
done

# The description covers every package, so it is made whichever were named.
buf generate --template buf.gen.openapi.yaml --output "$work/openapi"
find "$work/openapi" -name '*.json' | LC_ALL=C sort | xargs cat | go run ./app/internal/openapi/merge >"$work/openapi.json"
place "$work/openapi.json" app/internal/openapi/openapi.json
