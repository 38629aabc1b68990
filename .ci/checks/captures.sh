#!/bin/sh
# A capture of a real stack, and the forms in which sniffers save it: 'check' judges the frames in which tshark finds
# messages, leaves none out, and fails only what the stack truly breaks.
set -eu

key=c0c1c2c3c4c5c6c7c8c9cacbcccdcecf
thread_key=00112233445566778899aabbccddeeff
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

fail() {
  cat "$out/terminal.txt" >&2
  echo "captures: $capture: $1" >&2
  exit 1
}

forms=0
for capture in ../shared/captures/nanostack-level5.pcap ../shared/captures/forms/*.pcap*; do
  option=--key secret=$key hash='No hash' fcs='ITU-T CRC-16' messages=10 broken=MLE-4-2
  case ${capture##*/} in
    # These have only the messages, without the frames that the link layer secures under the same key.
    2015-mpx.* | hc1.* | rawip-12.*) broken= ;;
    thread-key.*) option=--thread-key secret=$thread_key hash='Thread hash' broken= ;;
    zep-beside-wired.*) messages=2 broken=MLE-7-2 ;;
    195-fcs32.*) fcs='ITU-T CRC-32' ;;
  esac

  status=0
  ./meshcert check "$capture" --protocol mle $option $secret --out "$out" >"$out/terminal.txt" || status=$?
  [ $status -eq "$([ -n "$broken" ] && echo 1 || echo 0)" ] || fail "check exited $status"
  failed=$(awk '$1 == "FAIL" { print $2 }' "$out/terminal.txt")
  [ "$failed" = "$broken" ] || fail "expected '$broken' to fail, not '$failed'"
  grep -Eq "\"messages\" ?: ?$messages[^0-9]" "$out/results.json" || fail "results.json does not count $messages messages"
  grep -q ": $messages judged, .*, 0 left out" "$out/terminal.txt" || fail "the frames are not accounted for"

  expected=$(tshark -n -r "$capture" -o "uat:ieee802154_keys:\"$secret\",\"1\",\"$hash\"" -o "wpan.fcs_format:$fcs" \
    -o wpan.802154_fcs_ok:FALSE -Y udp.port==19788 -T fields -e frame.number 2>/dev/null | paste -s -d , - | sed 's/,/, /g')
  grep -q "${capture##*/}, frames $expected\"" "$out/results.json" || fail "tshark finds messages in frames $expected"
  forms=$((forms + 1))
done
[ $forms -ge 16 ] || fail "only $forms captures were found"
echo "captures: $forms forms give the messages that tshark finds, and the right verdicts"
