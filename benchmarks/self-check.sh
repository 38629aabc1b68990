#!/bin/sh
# Times 'meshcert faults', whose target is 60 s, beside one run of the suite. Then runs the reference under many seeds.
# Usage: benchmarks/self-check.sh [SEEDS]
# Exits 1 if a fault is missed, a variant or a seed is blamed, or the target is missed. Needs hyperfine.
set -eu
cd "$(dirname "$0")/.."
seeds=${1:-100}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

./meshcert faults >"$scratch/faults.txt"
grep '^[a-z]*: ' "$scratch/faults.txt"
hyperfine --runs 2 --export-csv "$scratch/times.csv" './meshcert faults' "./meshcert run --out $scratch/reports"
awk -F, 'NR == 2 { exit $4 >= 60 }' "$scratch/times.csv"

java -XX:+UseSerialGC -cp target/meshcert.jar benchmarks/ManySeeds.java "$seeds"
