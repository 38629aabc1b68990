#!/bin/sh
# Runs all of MLE on a real clock, on the reference with ordinary timers: Advertisements every 30 to 60 s, and a link
# timeout of 4 minutes. It must end within 45 minutes and within a quarter of its estimate, with a stepped run's verdicts.
# It needs little CPU. Usage: benchmarks/mle-real-time.sh [SEED]
set -eu
cd "$(dirname "$0")/.."
seed=${1:-1}
meshcert=${MESHCERT:-./meshcert}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
device="exec:$meshcert serve --protocol mle --stdio --variant ordinary-timers"

"$meshcert" run --seed "$seed" --device "$device" --out "$work/stepped" >/dev/null
began=$(date +%s)
"$meshcert" run --seed "$seed" --device "$device --clock real" --out "$work/real" | tee "$work/log"
took=$(($(date +%s) - began))

estimate=$(awk '/ in real time, about / {
  for (i = 1; i < NF; i++) seconds += $i * ($(i + 1) == "h" ? 3600 : $(i + 1) == "min" ? 60 : $(i + 1) == "s")
  print int(seconds); exit }' "$work/log")
verdicts() { grep '^ *"verdict"' "$work/$1/results.json"; }
same=other
[ "$(verdicts stepped)" != "$(verdicts real)" ] || same=same
echo "$took s (target: 2700), $((100 * took / estimate))% of the estimate of $estimate s (target: 75 to 125), $same verdicts"
[ "$took" -le 2700 ] && [ $((4 * took)) -ge $((3 * estimate)) ] && [ $((4 * took)) -le $((5 * estimate)) ] && [ $same = same ]
