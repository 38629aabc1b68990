#!/bin/sh
# Mutates a reference stack, or some of its classes, with only the protocol's features as tests, and checks the
# survivors against mutation/PROTOCOL.tsv. Exits 1 if they differ or the target is missed. See docs/mutation.md.
set -eu
cd "$(dirname "$0")/.."

# Settings under which every scenario runs again. Those that only reach a codec would double the time for nothing.
protocol=${1:-}
case $protocol in
  amp) settings='amp.pool-revoked-type=a5;amp.own-address-counted=true;amp.route-moves=always' ;;
  mle) settings='' ;;
  umesh) settings='' ;;
  *)
    echo "usage: $0 amp|mle|umesh [CLASS]..." >&2
    exit 2
    ;;
esac
shift

stack=dev.meshcert.$protocol.stack
classes=
for class; do
  classes="${classes:+$classes,}$stack.$class,$stack.$class\$*"
done

report=target/mutation/$protocol
rm -rf "$report"
mkdir -p "$report"
: >"$report/endless.txt"
# With COMPILED=1, PIT takes the classes in target/ as they are.
goal=test-compile
[ -z "${COMPILED:-}" ] || goal=org.pitest:pitest-maven:mutationCoverage
export MAVEN_OPTS="-XX:+UseSerialGC -XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}"
if ! mvn -B -Pmutation "$goal" -Dmutation.protocol="$protocol" -Dmutation.settings="$settings" \
  -Dmutation.classes="${classes:-$stack.*}" -Dmutation.threads="${THREADS:-1}" >"$report.log" 2>&1; then
  tail -n 30 "$report.log" >&2
  exit 2
fi

awk -v only="$*" -v endless="$(wc -l <"$report/endless.txt")" -f benchmarks/mutation/sort.awk \
  "benchmarks/mutation/$protocol.tsv" "$report/mutations.csv"
