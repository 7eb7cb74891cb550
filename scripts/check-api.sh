#!/bin/sh
# Fails if an exported Go name of the release in the given folder (see build-release.sh) is gone or has changed.
set -eu
release=${1:?give the folder that scripts/build-release.sh prints}
cd "$(dirname "$0")/.."

version=v0.0.0-20261211212107-2c960c75c82f
tools=${XDG_CACHE_HOME:-$HOME/.cache}/clobchain/apidiff-$version
[ -x "$tools/apidiff" ] || GOBIN=$tools go install "golang.org/x/exp/cmd/apidiff@$version"

module=$(go list -m)
export GOFLAGS="-trimpath -buildvcs=false -tags=${TAGS:-}"
released=$release/api-$version
if [ ! -f "$released" ]; then
  (cd "$release/src" && "$tools/apidiff" -m -w "$released.$$" "$module")
  mv "$released.$$" "$released"
fi

# apidiff exits with 0 whatever it finds.
report=$("$tools/apidiff" -m -incompatible "$released" "$module" 2>&1) || { echo "$report" >&2; exit 1; }
broken=$(echo "$report" | grep -v '^Ignoring internal package' || true)
if [ -n "$broken" ]; then
  printf 'Programs that use the release rely on these: put them back.\n%s\n' "$broken" >&2
  exit 1
fi
