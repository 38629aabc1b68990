#!/usr/bin/env bash
# The vendor's project in src/it, against the installed library: it passes forked or not, and a seeded fault fails the
# tests that 'meshcert run' fails, with the offending frame in Allure's results.
. .ci/common.sh

cp -r src/it/vendor "$scratch"
reports=$scratch/vendor/target/surefire-reports
allure=$scratch/vendor/target/allure-results

vendor() {
  rm -rf "$reports" "$allure"
  (cd "$scratch/vendor" && MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn -B --no-transfer-progress \
    "-Dmeshcert.version=$version" -DargLine=-XX:TieredStopAtLevel=1 "$@" test)
}

passed() {
  grep -hE "\[(suite|class):[a-z.]*$1]" "$allure"/*-result.json | grep -c '"status":"passed"' || true
}

for forks in 1 0; do
  exits 0 vendor -DforkCount=$forks
  [ "$(passed ShopTest)" = 1 ] || fail "the vendor's own suite did not run its one scenario"
  (($(passed ConformanceTest) > 5 && $(passed FeaturesTest) > 5)) || fail "meshcert's tests did not run"
  grep -q '<testcase name="[^"]*MLE-8-5 [^>]*/>' "$reports"/TEST-*ConformanceTest.xml || fail "MLE-8-5 did not pass"
  if ((forks)) && grep -Eq 'testcontainers|allure-generator|slf4j-nop' "$reports"/TEST-*.xml; then
    fail "an optional library is on the vendor's class path"
  fi
done

exits 1 ./meshcert run --device reference:MLE-8-5 --requirement MLE-8 --out "$scratch/run"
ids_with() {
  grep "<$1 " "$scratch/run/junit.xml" | sed -n 's/.*<testcase classname="[^"]*\(MLE-[^"]*\)".*/\1/p' | tr _ . | sort -u
}
wanted=$(ids_with failure)
exits 1 vendor -Dfault=MLE-8-5
results=$(grep -lE '"status":"failed"' "$allure"/*-result.json)
# shellcheck disable=SC2086 # Allure's file names have no spaces.
failed=$(grep -ho '"testCaseName":"[^ "]*' $results | cut -d '"' -f 4 | sort)
[[ $failed == "$wanted" && $failed == *MLE-8-5* ]] || fail "failed: $failed; expected: $wanted"
prints "Failures: $(wc -l <<<"$failed"), Errors: $({ ids_with error || true; } | grep -cvxFf <(echo "$wanted") || true)"

# shellcheck disable=SC2086
result=$(grep -l '"testCaseName":"MLE-8-5 ' $results)
attached() {
  cat "$allure/$(grep -o "\"name\":\"$1\",\"source\":\"[^\"]*" "$result" | sed -n '1s/.*"//p')"
}
grep -Eq 'device -> .*Link Accept.*<- here' "$result" || fail "Allure's message lacks the offending frame"
grep -q '<- here' <(attached Trace) || fail "Allure's trace lacks the offending frame"
grep -q 'frame offending' <(attached 'Sequence chart') || fail "Allure's chart lacks the offending frame"
grep -q 'example node 1.0' <(attached Device) || fail "Allure does not name the device"
attached Capture >"$scratch/capture.pcapng"
exits 0 tshark -n -r "$scratch/capture.pcapng"
prints MLE
echo "vendor: passes forked and not; the fault fails ${failed//$'\n'/ }"
