#!/usr/bin/env bash
# Runs each benchmark of docs/performance.md several times, and prints the median of each of its figures.
#
#   scripts/bench.sh APPD [RUNS] [PATTERN]     PATTERN picks benchmarks by their command, as grep -E does
set -euo pipefail
appd=$1 runs=${2:-5} pattern=${3:-}

tapes=$(mktemp -d)
trap 'rm -rf "$tapes"' EXIT
"$appd" bench tape 1 300000 10000 >"$tapes/10000-resting"
"$appd" bench tape 3 600000 100000 >"$tapes/100000-resting"

# medians reads JSON lines with the same fields.
medians() {
  local lines field
  lines=$(cat)
  for field in $(head -n 1 <<<"$lines" | grep -o '"[a-z0-9_]*":[^{]' | cut -d'"' -f2); do
    grep -o "\"$field\":[^,}]*" <<<"$lines" | cut -d: -f2 | sort -n | sed -n "$(((runs + 1) / 2))s/^/  $field /p"
  done
}

measure() {
  grep -qE -- "$pattern" <<<"$*" || return 0
  echo "appd bench ${*/$tapes\//}"
  for _ in $(seq "$runs"); do "$appd" bench "$@"; done | medians
}

measure floor
measure book --tape "$tapes/10000-resting"
measure book --tape "$tapes/100000-resting"
measure block
measure block --keep 10
measure block --batch 1 --blocks 3
measure block --stateful --blocks 5
measure block --blocks 25 --resting 10000 --waiting 10000
measure block --blocks 25 --resting 100000 --waiting 100000
measure block --blocks 25 --resting 100000
measure crash
measure calm
measure node
measure node --rate 70000 --block-time 100ms --duration 8s
measure node --rate 70000 --duration 8s
measure node --rate 70000 --duration 8s --subscribers 200
measure node --rate 110000 --duration 8s
measure node --rate 10000 --duration 8s --validators 4
