#!/bin/sh
# Builds the latest release of e2e/compat/testdata/releases.txt from the git history, and prints its folder:
#
#   src/   its source, with the TypeScript example built
#   bin/   appd and the Go examples
#
# The folder is in the user's cache, and is built once. Needs Go, git, Node.js and npm.
set -eu
cd "$(dirname "$0")/.."

commit=$(awk 'END { print $2 }' e2e/compat/testdata/releases.txt)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/clobchain
release=$cache/$commit

if [ ! -d "$release" ]; then
  if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "build-release: this clone lacks the release's commit, $commit; if it is shallow, run: git fetch --unshallow" >&2
    exit 1
  fi
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/building.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' INT TERM
  mkdir "$work/src" "$work/bin"
  git archive --output "$work/src.tar" "$commit"
  tar -x -f "$work/src.tar" -C "$work/src"
  rm "$work/src.tar"
  (
    cd "$work/src"
    go build -trimpath -buildvcs=false -tags "${TAGS:-}" -ldflags=-s -o ../bin ./cmd/appd ./client/examples/...
    cd examples/typescript
    npm ci --no-audit --no-fund
    npm run build
  ) >&2
  # The folder appears whole or not at all. Another run may have been faster.
  [ -d "$release" ] || mv "$work" "$release"
fi
echo "$release"
