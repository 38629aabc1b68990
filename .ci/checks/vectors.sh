#!/usr/bin/env bash
# The codecs agree with bytes from other implementations, and notice a changed byte or field in them.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

./meshcert vectors ../shared/vectors

for change in 's/"bytes": "000d0100000001ee/"bytes": "000d0100000001ef/' 's/"frameCounter": 6/"frameCounter": 7/'; do
  sed "$change" ../shared/vectors/mle-nanostack.json >"$scratch/changed.json"
  status=0
  ./meshcert vectors "$scratch/changed.json" >/dev/null || status=$?
  ((status == 1)) || { echo "exit $status, not 1, after $change"; exit 1; }
done
