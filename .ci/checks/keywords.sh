#!/usr/bin/env bash
# Every keyword of the drafts that states a duty has a Rule of its level and kind, and no other does.
set -euo pipefail

wanted=$(awk -F'\t' 'NR > 1 && $3 != "prose" { print $1, $2, $3 }' ../shared/drafts/keywords.tsv | sort)
# Ids that end in d and a number are rules without a keyword.
listed=$(./meshcert list | awk '$1 ~ /-[0-9]+$/ { print $1, $2, $3 }' | sort)
diff <(echo "$wanted") <(echo "$listed")
echo "$(wc -l <<<"$listed") keywords have their Rule"
