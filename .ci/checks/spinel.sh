#!/usr/bin/env bash
# The tests' stand-in radio answers as OpenThread's do, and the suite spells its requests as they were recorded.
set -euo pipefail
java -cp target/test-classes:target/meshcert.jar dev.meshcert.rig.radio.spinel.RecordedRadios ../shared/captures/spinel-rcp.txt
