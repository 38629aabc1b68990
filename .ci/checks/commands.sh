#!/usr/bin/env bash
# The Linux archive, unpacked elsewhere, runs every command: with no Java on the PATH, for a user who cannot write to it
# and has no home. Each command that --help lists needs a try_ function here.
. .ci/common.sh

chmod a+rx "$scratch"
mkdir -m 777 "$scratch/work"
mkdir "$scratch/un packed" "$scratch/tools"
tar -C "$scratch/un packed" -xzf "$linux_archive"
home="$scratch/un packed/meshcert-$version"
ln -s "$home/bin/meshcert" "$(command -v readlink)" "$(command -v sh)" "$scratch/tools"
cp ../shared/captures/forms/zst.pcap.zst "$scratch/work"
cd "$scratch/work"

meshcert() {
  setpriv --reuid 65534 --regid 65534 --clear-groups \
    env -i PATH="$scratch/tools" JAVA_HOME=/no/java JAVA_OPTS="${JAVA_OPTS:-}" meshcert "$@"
}

try_run() {
  JAVA_OPTS=-Xlog:class+load:file=classes.log exits 0 meshcert run --out whole
  grep -q '"verdict" *: *"conformant"' whole/results.json || fail "the reference is not conformant"
  grep -q 'run.Runner source: shared objects file' classes.log || fail "the class archive is not used"
  exits 1 meshcert run --device reference:MLE-8-5 --requirement MLE-8-5 --out faulty
  prints '<- here'
}
try_check() {
  exits 0 meshcert check whole/capture.pcapng --protocol umesh --out checked
  exits 1 meshcert check zst.pcap.zst --protocol mle --key c0c1c2c3c4c5c6c7c8c9cacbcccdcecf --out checked
  prints MLE-4-2
}
try_interop() { exits 0 meshcert interop --protocol mle --out meshes; }
try_init() { exits 0 meshcert init --protocol mle rig.toml && exits 0 test -s rig.toml; }
try_doctor() {
  # This loads the serial library's native code.
  exits 3 meshcert doctor --device serial:/dev/null
  ! grep -q 'internal error' "$scratch/out" "$scratch/err" || fail "the serial library does not load"
  printf 'format = 1\nprotocol = "amp"\n[device]\ntransport = "exec"\ncommand = "meshcert serve --protocol amp --stdio"\n' >exec.toml
  exits 0 meshcert doctor --rig exec.toml
}
try_serve() { exits 0 meshcert run --device 'exec:meshcert serve --protocol mle --stdio' --requirement MLE-8-5 --out served; }
try_fuzz() { exits 1 meshcert fuzz --device reference:reads-past-last-tlv --tries 2000 --out fuzzed; }
try_explore() { exits 0 meshcert explore --moves 500 --out explored; }
try_faults() { exits 0 meshcert faults --requirement UMESH-TID && prints caught; }
try_vectors() { exits 0 meshcert vectors; }
try_decode() { exits 0 meshcert decode --protocol mle ff 00 03 02 ab cd && prints abcd; }
try_list() { exits 0 meshcert list steps && prints 'the device'; }
try_report() { exits 1 meshcert report faulty --allure --out rebuilt && exits 0 test -s rebuilt/allure.html; }
try_diff() { exits 1 meshcert diff whole faulty && prints WORSE; }
try_completion() { exits 0 meshcert completion && prints 'complete '; }

exits 0 meshcert --help
commands=$(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p' "$scratch/out")
[[ $commands == run* ]] || fail "--help does not list run first, whose results the others use"
for command in $commands; do
  declare -F "try_$command" >/dev/null || fail "nothing here runs '$command': add try_$command"
  "try_$command"
done
echo "commands: all $(wc -w <<<"$commands") run from the Linux archive"
