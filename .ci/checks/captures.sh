#!/bin/sh
# A capture of a real stack: 'check' decodes the messages that tshark does, and fails MLE-4-2 and no other MUST.
set -eu

capture=../shared/captures/nanostack-level5.pcap
key=c0c1c2c3c4c5c6c7c8c9cacbcccdcecf
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

fail() {
  cat "$out/terminal.txt" >&2
  echo "captures: $1" >&2
  exit 1
}

status=0
./meshcert check $capture --protocol mle --key $key --out "$out" >"$out/terminal.txt" || status=$?
[ $status -eq 1 ] || fail "check exited $status, not 1"

failed=$(awk '$1 == "FAIL" { print $2 }' "$out/terminal.txt")
[ "$failed" = MLE-4-2 ] || fail "expected MLE-4-2 alone to fail, not: $failed"

expected=$(tshark -n -r $capture -o "uat:ieee802154_keys:\"$key\",\"1\",\"No hash\"" \
  -o mle.meshlink_mic_ok:TRUE -Y mle.cmd -T fields -e frame.number 2>/dev/null | paste -s -d , - | sed 's/,/, /g')
grep -q "pcap, frames $expected\"" "$out/results.json" || fail "tshark finds messages in frames $expected"
grep -Eq '"messages" ?: ?10[^0-9]' "$out/results.json" || fail "results.json does not count 10 messages"
echo "captures: 10 messages, as in tshark; MLE-4-2 alone fails"
