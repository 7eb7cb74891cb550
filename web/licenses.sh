#!/bin/sh
# Prints the licences of the packages that the page's bundle holds.
set -eu
echo 'TradingView Lightweight Charts™, copyright TradingView, Inc., https://www.tradingview.com/'
for folder in $(npm ls --omit=dev --all --parseable | tail -n +2 | LC_ALL=C sort); do
  node -p "const p = require('$folder/package.json'); '\n== ' + p.name + ' ' + p.version + ', ' + p.license + '\n'"
  find "$folder" -maxdepth 1 -iname 'license*' -exec cat {} +
done
