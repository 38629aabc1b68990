#!/bin/sh
# Boots AMP domains of reference nodes on the interop medium. First the target: a sparse mesh of 1,000 nodes joins
# with no duplicate address in under 10 s, as a whole process. Then a table of how joining and flooding grow.
# Usage: benchmarks/amp-scale.sh [SEED]
# Exits 1 if the target is missed or any address is given twice. Needs hyperfine.
set -eu
cd "$(dirname "$0")/.."
seed=${1:-1}
frame_budget=2000000
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

./meshcert --version # Builds the jar, if need be.
javac -proc:none -cp target/meshcert.jar -d "$work" benchmarks/AmpScale.java
scale="java -XX:+UseSerialGC -cp target/meshcert.jar:$work AmpScale"

# hyperfine stops at an exit code other than 0, so only meshes in which every node joined are timed.
hyperfine --runs 3 --export-csv "$work/times.csv" \
  --command-name 100 "$scale join $seed $frame_budget sparse:100" \
  --command-name 1000 "$scale join $seed $frame_budget sparse:1000"
awk -F, '{ mean[$1] = $2 }
  END {
    printf "1,000 nodes join in %.1f s (target: under 10 s), %.1f times as long as 100\n",
      mean[1000], mean[1000] / mean[100]
    exit (mean[1000] >= 10)
  }' "$work/times.csv"

meshes=line:100
for shape in sparse tree grid; do
  meshes="$meshes $shape:100 $shape:1000 $shape:10000"
done
# shellcheck disable=SC2086
$scale flood "$seed" $frame_budget $meshes
