#!/bin/sh
# Measures what the walks cost: moves a second in process, agent requests of the default walks, and a default run beside
# one of an earlier commit. Usage: benchmarks/walks.sh [COMMIT]. Exits 1 if a target is missed. Needs hyperfine and git.
set -eu
cd "$(dirname "$0")/.."
earlier=${1:-a363460}
moves=1000000
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
missed=0

mkdir "$scratch/earlier"
git archive "$earlier" | tar -x -C "$scratch/earlier"
"$scratch/earlier/meshcert" run --out "$scratch/reports" >/dev/null
./meshcert run --out "$scratch/reports" >/dev/null

for protocol in amp mle umesh; do
  JAVA_OPTS=-Xmx128m hyperfine --runs 1 --export-csv "$scratch/times.csv" \
    "./meshcert explore --protocol $protocol --moves $moves --out $scratch/reports" >/dev/null
  speed=$(awk -F, -v moves=$moves 'NR == 2 { printf "%d", moves / $4 }' "$scratch/times.csv")
  ./meshcert run --requirement "$protocol-walk" --out "$scratch/reports" \
    --device "exec:sh -c 'tee $scratch/requests | ./meshcert serve --protocol $protocol --stdio'" >/dev/null
  requests=$(grep -c '^>MC' "$scratch/requests")
  echo "$protocol: $speed moves a second, start-up included; $requests agent requests in the default walks"
  [ "$speed" -ge 50000 ] && [ "$requests" -le 15000 ] || missed=1
done

hyperfine --warmup 1 --runs 10 --export-csv "$scratch/times.csv" --prepare "rm -rf $scratch/reports" \
  "$scratch/earlier/meshcert run --out $scratch/reports" "./meshcert run --out $scratch/reports" >/dev/null
awk -F, -v earlier="$earlier" 'NR == 2 { before = $4 }
  NR == 3 { printf "a default run: median %.2f s, %.2f times the %.2f s of %s\n", $4, $4 / before, before, earlier; exit $4 > 2 * before }' \
  "$scratch/times.csv" || missed=1
exit $missed
