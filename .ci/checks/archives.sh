#!/usr/bin/env bash
# Both archives hold what the manual promises, the notices cover every library, and CMake takes the agent from them.
. .ci/common.sh

mkdir "$scratch/linux" "$scratch/portable"
tar -C "$scratch/linux" -xzf "$linux_archive"
unzip -q "$portable_archive" -d "$scratch/portable"
for kind in linux portable; do
  [ "$(ls -A "$scratch/$kind")" = "meshcert-$version" ] || fail "the $kind archive is not one folder"
  home=$scratch/$kind/meshcert-$version
  exits 0 ls "$home"/{THIRD-PARTY.txt,docs/certify.md,rigs/{serial.toml,wireshark/amp.lua,agent/meshcert_agent.c}}
  exits 0 "$home/bin/meshcert" --version
  prints "^meshcert $version\\+$(git rev-parse HEAD | cut -c 1-7)"
done
exits 0 ls "$home/bin/meshcert.cmd"

for page in "$home"/README.md "$home"/docs/*.md; do
  for link in $(grep -o ']([^)#:]*[)#]' "$page" | tr -d '])(#'); do
    [ -e "$(dirname "$page")/$link" ] || fail "$(basename "$page") links to $link, which the archive lacks"
  done
done

# Maven's own list of the libraries, not the one that the notices were made from.
exits 0 mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
  -DincludeScope=runtime "-Dmdep.outputFile=$scratch/libraries"
notices=$home/THIRD-PARTY.txt
IFS=: read -ra libraries <<<"$(cat "$scratch/libraries")"
for library in "${libraries[@]}"; do
  folder=$(dirname "$library")
  grep -q ":$(basename "$(dirname "$folder")"):$(basename "$folder")$" "$notices" || fail "no notice of $library"
  { unzip -p "$library" 'META-INF/*NOTICE*' 2>/dev/null || true; } | tr -d '\r' >>"$scratch/lines"
  echo >>"$scratch/lines"
done
! grep -vxFf <(sed 's/\s*$//' "$notices") <(sed 's/\s*$//' "$scratch/lines") || fail "these lines of a NOTICE are lost"
unzip -p "$home/lib/meshcert.jar" META-INF/THIRD-PARTY.txt | cmp - "$notices"

for source in "-DAGENT=$home/rigs/agent" "-DARCHIVE=$portable_archive"; do
  rm -rf "$scratch/cmake"
  exits 0 cmake -Werror=dev -S src/it/cmake -B "$scratch/cmake" "$source"
  exits 0 cmake --build "$scratch/cmake" --parallel 2
  exits 0 "$home/bin/meshcert" doctor --device "exec:$scratch/cmake/amp-node"
done
echo "archives: notices of ${#libraries[@]} libraries; the agent builds with add_subdirectory and FetchContent"
