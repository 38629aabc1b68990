#!/bin/sh
# Times a million tries for each codec, which must find nothing, and the search for each seeded parser fault
# over exec:, which must end with a shrunk finding within a minute. Each is shown beside the same search in process.
# Usage: benchmarks/fuzz.sh [SEED]
set -eu
cd "$(dirname "$0")/.."
seed=${1:-1}
meshcert=${MESHCERT:-./meshcert}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
failed=0

# Takes the exit code that is due and the fuzzer's arguments, and sets $millis.
timed() {
  due=$1
  shift
  began=$(date +%s%N)
  code=0
  "$meshcert" fuzz --seed "$seed" --out "$work" "$@" >"$work/log" 2>&1 </dev/null || code=$?
  millis=$((($(date +%s%N) - began) / 1000000))
  if [ "$code" -ne "$due" ] || grep -q '"confirmed": false' "$work/results.json"; then
    cat "$work/log" >&2
    failed=1
  fi
}

"$meshcert" list faults | awk '$2 == "parser" { sub(":", "", $3); print $1, $3 }' >"$work/faults"
[ -s "$work/faults" ]

timed 0 --codecs --tries 1000000
echo "$(grep -c ': 1000000 tries' "$work/log") codecs, a million tries each: $millis ms"

while read -r protocol fault; do
  timed 1 --protocol "$protocol" --device "reference:$fault"
  inside=$millis
  timed 1 --device "exec:$meshcert serve --protocol $protocol --stdio --fault $fault"
  printf '%-6s %-26s exec: %6d ms (target: under 60000), %d%% of the time in process\n' \
    "$protocol" "$fault" "$millis" $((100 * millis / inside))
  [ "$millis" -lt 60000 ] || failed=1
done <"$work/faults"
exit "$failed"
