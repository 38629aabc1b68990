#!/usr/bin/env bash
# Every feature runs under plain Cucumber, with the glue that an IDE would name.
. .ci/common.sh

exits 0 java -XX:TieredStopAtLevel=1 -cp target/meshcert.jar io.cucumber.core.cli.Main --monochrome \
  --glue dev.meshcert.amp.steps --glue dev.meshcert.mle.steps --glue dev.meshcert.umesh.steps features
prints '^[0-9]+ [Ss]cenarios .*[0-9]{4,} passed'
grep -Ei '^[0-9]+ scenarios ' "$scratch/out"
