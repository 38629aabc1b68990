#!/bin/sh
# Makes the Linux archive from the portable one's folder: linux.sh JDK BUILD-FOLDER NAME
set -eu
jdk=$1 build=$2 name=$3
stage=$build/$name-linux
lib=$stage/$name/lib

rm -rf "$stage"
mv "$build/$name-portable" "$stage"
trap 'rm -rf "$stage"' EXIT
rm "$stage/$name/bin/meshcert.cmd" "$lib/prepare.cmd"

# All of Java SE, since libraries reach parts of it by reflection, where no analysis sees them.
"$jdk/bin/jlink" -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC --no-header-files --no-man-pages \
  --add-modules java.se,jdk.charsets,jdk.crypto.ec,jdk.net,jdk.unsupported,jdk.zipfs --output "$lib/runtime"

# The class archives are the ones that the launcher would make on its first start. They hold the jar's time in whole
# seconds, which tar keeps.
for command in run check; do
  XDG_CACHE_HOME=$stage/cache "$stage/$name/bin/meshcert" $command --help >/dev/null
  mv "$stage/cache/meshcert/$command"-*.jsa "$lib/$command.jsa"
  [ -s "$lib/$command.jsa" ] || { echo "Java made no class archive for $command" >&2 && exit 1; }
done

tar -C "$stage" --owner=0 --group=0 --mode=a+rX,go-w -czf "$build/$name-linux-$(uname -m).tar.gz" "$name"
