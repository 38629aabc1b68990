#!/bin/sh
# Runs MLE's reference and each fault that clean air shows over simulated air, on ZEP and on one dongle, with and without
# a tenth of the frames lost. The reference must break nothing, and no fault may pass. Needs 'mvn test-compile package'.
# Usage: benchmarks/radio-loss.sh [FIRST_SEED [SEEDS]]
set -eu
cd "$(dirname "$0")/.."
exec java -cp target/test-classes:target/meshcert.jar dev.meshcert.rig.radio.FaultsOnAir "${1:-1}" "${2:-1}"
