#!/usr/bin/env bash
# Copies the .proto files that ours import into .proto-deps, at their versions in go.mod.
set -euo pipefail
cd "$(dirname "$0")/.."

# copy_imports MODULE ROOT FOLDER... replaces each file in one step, since runs may overlap.
copy_imports() {
  local dep=$1 root=$2 dir
  shift 2
  go mod download "$dep"
  dir=$(go list -m -f '{{.Dir}}' "$dep")/$root
  (cd "$dir" && find "$@" -name '*.proto') | while read -r file; do
    target=.proto-deps/$file
    cmp -s "$dir/$file" "$target" && continue
    mkdir -p "$(dirname "$target")"
    cat "$dir/$file" >"$target.$$"
    mv -f "$target.$$" "$target"
  done
}
copy_imports github.com/cosmos/cosmos-sdk proto cosmos amino tendermint
copy_imports github.com/cosmos/cosmos-proto proto cosmos_proto
copy_imports github.com/cosmos/gogoproto . gogoproto
copy_imports github.com/grpc-ecosystem/grpc-gateway third_party/googleapis google/api
copy_imports github.com/cosmos/ibc-go/v10 proto ibc/applications/transfer/v1/{query,token,transfer}.proto
