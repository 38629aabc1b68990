#!/bin/sh
# Looks for false alarms in a 128 MB heap: MOVES moves on each lawful variant and on the C node, and ten times as many on
# the reference. Usage: benchmarks/long-walks.sh [MOVES [PROTOCOL]...]. Exits 1 if any is blamed. Needs make and gcc.
set -eu
cd "$(dirname "$0")/.."
moves=${1:-1000000}
[ $# -le 1 ] && set -- amp mle umesh || shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

./meshcert --version >/dev/null
make -s -C rigs/firmware host OUT="$scratch"
java -Xmx128m -XX:+UseSerialGC -cp target/meshcert.jar benchmarks/LongWalks.java "$moves" "$scratch/amp-node" "$@"
