# shellcheck shell=bash
# For the checks of what 'mvn -Pdist install' has made.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
version=$(sed 's/+.*//' target/classes/dev/meshcert/version.txt)
linux_archive=$PWD/target/meshcert-$version-linux-$(uname -m).tar.gz
portable_archive=$PWD/target/meshcert-$version-portable.zip
: >"$scratch/out"
: >"$scratch/err"

fail() {
  tail -n 40 "$scratch/out" "$scratch/err" >&2
  echo "$(basename "$0"): $1" >&2
  exit 1
}

# exits CODE COMMAND...: leaves what it printed in $scratch/out and $scratch/err.
exits() {
  local wanted=$1 status=0
  shift
  "$@" >"$scratch/out" 2>"$scratch/err" </dev/null || status=$?
  ((status == wanted)) || fail "exit $status, not $wanted, from: $*"
}

# prints PATTERN: of the last command.
prints() {
  grep -Eq -- "$1" "$scratch/out" "$scratch/err" || fail "nothing printed matches: $1"
}
