#!/bin/sh
# Runs a command beside a throw-away PostgreSQL, which the history's tests then use as well as SQLite:
#
#   scripts/with-postgres.sh make test
#
# The server listens only on a socket in a private folder.
set -eu

bin=
for dir in "$(pg_config --bindir 2>/dev/null || true)" /usr/lib/postgresql/*/bin; do
  if [ -x "$dir/initdb" ]; then
    bin=$dir
  fi
done
if [ -z "$bin" ]; then
  echo "with-postgres: the PostgreSQL server is not installed; on Debian: apt-get install postgresql" >&2
  exit 1
fi

# Not under $TMPDIR: a socket's path must be short, and the server's user must be able to reach it.
work=$(mktemp -d /tmp/clobchain-postgres.XXXXXX)
as=
if [ "$(id -u)" = 0 ]; then # PostgreSQL refuses to run as root
  chown nobody "$work"
  as="runuser -u nobody --"
fi
server() { (cd "$work" && $as "$@" >/dev/null); }
trap 'server "$bin/pg_ctl" stop -D data -m immediate || true; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

server "$bin/initdb" -D data -U clobchain -A trust -E UTF8 --no-locale --no-sync
server "$bin/pg_ctl" start -D data -l log -w -o "-k $work -c listen_addresses= -c fsync=off" || { cat "$work/log" >&2; exit 1; }

CLOBCHAIN_TEST_POSTGRES="postgres://clobchain@/postgres?host=$work" "$@"
