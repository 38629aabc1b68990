#!/bin/sh
# Times 'meshcert check' beside tshark on secured MLE messages, as whole processes, and then checks a capture of ten
# times the size in a 128 MB heap. Exits 1 if a target is missed. Needs tshark and hyperfine.
set -eu
cd "$(dirname "$0")/.."

messages=200000
least_ratio=3
key=c0c1c2c3c4c5c6c7c8c9cacbcccdcecf
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "$1" >&2
  exit 1
}

generate() {
  java -cp target/meshcert.jar benchmarks/SecuredMleCapture.java "$work/mle.pcap" "$1" $key
}

check="./meshcert check $work/mle.pcap --protocol mle --key $key --out $work/reports"
tshark="tshark -n -r $work/mle.pcap -o 'uat:ieee802154_keys:\"$key\",\"1\",\"No hash\"' \
  -o mle.meshlink_mic_ok:TRUE -T fields -e mle.cmd -e mle.tlv.type"

./meshcert --version
generate $messages
[ "$(eval "$tshark" 2>/dev/null | grep -c '^[04]')" -eq $messages ] || fail "tshark did not decrypt every message"
$check | grep "^Decoded $messages " || fail "meshcert did not decode every message"

hyperfine --shell=none --warmup 1 --runs "${RUNS:-7}" --export-csv "$work/times.csv" \
  --command-name meshcert "$check" --command-name tshark "$tshark"

generate $((10 * messages))
JAVA_OPTS=-Xmx128m $check >"$work/large.txt" || fail "the large capture did not pass in a 128 MB heap"
grep "^Decoded $((10 * messages)) " "$work/large.txt" || fail "meshcert did not decode the whole large capture"
if grep NOTICE "$work/large.txt"; then
  fail "part of the large capture was not judged"
fi
echo "All were judged in a 128 MB heap."

awk -F, -v least=$least_ratio '
  { median[$1] = $4 }
  END {
    ratio = median["tshark"] / median["meshcert"]
    printf "Medians: meshcert %.2f s, tshark %.2f s; %.1f times as fast (target: %d).\n",
      median["meshcert"], median["tshark"], ratio, least
    exit ratio < least
  }' "$work/times.csv"
