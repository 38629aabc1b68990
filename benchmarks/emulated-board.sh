#!/bin/sh
# Times all of AMP, on a stepped clock, against the example firmware: on QEMU's Cortex-M3 through a serial
# port, and on the host through its standard streams. The target for the board is under 60 s.
# Usage: benchmarks/emulated-board.sh [RUNS]
# Needs make, gcc, arm-none-eabi-gcc, qemu-system-arm and hyperfine.
set -eu
cd "$(dirname "$0")/.."
runs=${1:-3}
meshcert=${MESHCERT:-./meshcert}
work=$(mktemp -d)
qemu=
trap '[ -z "$qemu" ] || kill "$qemu"; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

make -s -C rigs/firmware OUT="$work"
"$meshcert" --version >/dev/null # Builds the jar, if need be, before the timing starts.

qemu-system-arm -M lm3s6965evb -display none -monitor none -serial pty -kernel "$work/amp-node.elf" \
  >"$work/qemu.log" 2>&1 &
qemu=$!
until port=$(grep -so '/dev/[^ ]*' "$work/qemu.log"); do
  kill -0 "$qemu" 2>/dev/null || { qemu= && cat "$work/qemu.log" >&2 && exit 1; }
  sleep 0.1
done

# hyperfine stops at an exit code other than 0, so only conformant runs are timed.
run="$meshcert run --protocol amp --seed 1 --out $work/report --device"
hyperfine --runs "$runs" --export-csv "$work/times.csv" \
  --command-name board "$run serial:$port" \
  --command-name host "$run exec:$work/amp-node"

awk -F, '{ mean[$1] = $2 }
  END {
    printf "emulated board %.1f s (target: under 60 s), host %.1f s, ratio %.1f\n",
      mean["board"], mean["host"], mean["board"] / mean["host"]
    exit (mean["board"] >= 60)
  }' "$work/times.csv"
