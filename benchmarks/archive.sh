#!/bin/sh
# Times a full run from the Linux archive, unpacked elsewhere with no Java on the PATH, beside ./meshcert and the bare
# jar. Exits 1 if the archive takes over 1.2 times as long as ./meshcert. Needs hyperfine.
set -eu
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mvn -B -q -Pdist -Dmaven.test.skip=true package
tar -C "$scratch" --strip-components 1 -xzf target/meshcert-*-linux-*.tar.gz

hyperfine --warmup 1 --runs 10 --export-csv "$scratch/times.csv" --prepare "rm -rf $scratch/reports" \
  --command-name './meshcert' "./meshcert run --out $scratch/reports" \
  --command-name 'the Linux archive' "env -i PATH=/nowhere $scratch/bin/meshcert run --out $scratch/reports" \
  --command-name 'java -jar' "java -jar target/meshcert.jar run --out $scratch/reports"

awk -F, 'NR == 2 { launcher = $4 } NR == 3 { ratio = $4 / launcher }
  NR > 2 { printf "%s: median %.2f s, %.2f times the %.2f s of ./meshcert\n", $1, $4, $4 / launcher, launcher }
  END { exit ratio > 1.2 }' "$scratch/times.csv"
