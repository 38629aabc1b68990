#!/bin/sh
# Times a run of all three protocols with its reports, in a 256 MB heap, beside as many empty Cucumber scenarios.
# Both are whole processes. Exits 1 if the launcher's run takes over twice as long. Needs hyperfine.
set -eu
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export JAVA_OPTS=-Xmx256m

./meshcert run --out "$scratch/reports" >/dev/null
scenarios=$(./meshcert list scenarios | grep '^ ' | sort -u | wc -l)
mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath "-Dmdep.outputFile=$scratch/platform" \
  -DincludeArtifactIds=cucumber-junit-platform-engine,junit-platform-commons,junit-platform-engine,junit-platform-launcher
cucumber=target/meshcert.jar:$(cat "$scratch/platform")
javac -proc:none -cp "$cucumber" -d "$scratch/classes" benchmarks/EmptyScenarios.java

hyperfine --warmup 1 --runs 10 --export-csv "$scratch/times.csv" --prepare "rm -rf $scratch/reports" \
  --command-name "$scenarios empty scenarios" \
  "java -cp $cucumber:$scratch/classes empty.EmptyScenarios $scratch $scenarios" \
  --command-name './meshcert run' "./meshcert run --out $scratch/reports" \
  --command-name 'java -jar meshcert.jar run' "java $JAVA_OPTS -jar target/meshcert.jar run --out $scratch/reports"

awk -F, 'NR == 2 { empty = $4 } NR == 3 { ratio = $4 / empty }
  NR > 2 { printf "%s: median %.2f s, %.2f times the %.2f s of the empty scenarios\n", $1, $4, $4 / empty, empty }
  END { exit ratio > 2 }' "$scratch/times.csv"
