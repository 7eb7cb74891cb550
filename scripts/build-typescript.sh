#!/bin/sh
# Installs and builds examples/typescript. With CI set, a missing Node.js is installed.
set -eu
cd "$(dirname "$0")/../examples/typescript"

if ! command -v npm >/dev/null; then
  if [ -z "${CI:-}" ]; then
    echo "build-typescript: Node.js 20.19 or later and npm are needed; on Debian: apt-get install nodejs npm" >&2
    exit 1
  fi
  sudo=$([ "$(id -u)" = 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq nodejs npm
fi

npm ci --no-audit --no-fund
npm run build
