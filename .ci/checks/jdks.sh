#!/usr/bin/env bash
# The portable archive does a full run on each JDK of the machine, with no warning and with a class archive of that
# JDK. A Java that cannot start it exits 2.
. .ci/common.sh

unzip -q "$portable_archive" -d "$scratch"
home=$scratch/meshcert-$version
meshcert=$home/bin/meshcert
export XDG_CACHE_HOME=$scratch/cache

is_quiet() {
  ! grep -Eq 'WARNING|\[(warning|error) *\]' "$scratch/out" "$scratch/err" || fail "Java warns"
}

for java in $(readlink -e /usr/lib/jvm/*/bin/java "$(command -v java)" | sort -u); do
  export JAVA_HOME=${java%/bin/java}
  release=$("$java" -XshowSettings:properties -version 2>&1 | sed -n 's/.*java.specification.version = //p')
  if ((${release#1.} < 17)); then
    exits 2 "$meshcert" run --out "$scratch/reports"
    exits 2 "$java" -jar "$home/lib/meshcert.jar" run --out "$scratch/reports"
    continue
  fi
  JAVA_OPTS=-Xlog:class+load:file=$scratch/$release.log exits 0 "$meshcert" run --out "$scratch/reports"
  is_quiet
  grep -q 'run.Runner source: shared objects file' "$scratch/$release.log" || fail "Java $release uses no class archive"
  # Native code is what later JDKs warn of.
  exits 3 "$meshcert" doctor --device serial:/dev/null
  is_quiet
  exits 3 "$java" -jar "$home/lib/meshcert.jar" doctor --device serial:/dev/null
  is_quiet
  exits 1 "$java" -jar "$home/lib/meshcert.jar" check ../shared/captures/forms/zst.pcap.zst --protocol mle \
    --key c0c1c2c3c4c5c6c7c8c9cacbcccdcecf --out "$scratch/reports"
  is_quiet
  JAVA_OPTS=-Xmx1k exits 2 "$meshcert" list
  echo "jdks: a full run on Java $release"
done

# An old Java, as far as the machine can show one: the first class is for Java 8, and the second is made too new.
unset JAVA_HOME
unzip -q "$home/lib/meshcert.jar" dev/meshcert/cli/{Start,Main}.class -d "$scratch/old"
(($(od -An -j7 -N1 -tu1 "$scratch/old/dev/meshcert/cli/Start.class") == 52)) || fail "Java 8 cannot load Start"
printf '\377' | dd of="$scratch/old/dev/meshcert/cli/Main.class" bs=1 seek=7 conv=notrunc status=none
exits 2 java -cp "$scratch/old" dev.meshcert.cli.Start run
prints 'needs Java 17'
