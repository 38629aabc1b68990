#!/bin/sh
# 1,000 AMP nodes all join, with no address given twice. benchmarks/amp-scale.sh times it.
set -eu
java -cp target/meshcert.jar benchmarks/AmpScale.java join 1 2000000 sparse:1000
