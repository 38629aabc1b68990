# shellcheck shell=sh disable=SC2086,SC2154 # The caller's variables; and some hold several words.
# Starts Java for ./meshcert and bin/meshcert, which set these and then read this file:
#   lib    this file's folder
#   jar    the program
#   cache  a folder for class archives, which need not exist or be writable
set +e -uf
# Exit code 1 is a verdict, and only the program may give it.
trap 'exit 2' EXIT

fail() {
  printf 'meshcert: %s\n' "$1" >&2
  exit 2
}

# In the C locale, which containers start in, Java 17 can neither open nor print a name that is not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

[ -r "$jar" ] || fail "cannot read $jar"
class_path=$jar
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if [ -d "$lib/runtime" ]; then
  java=$lib/runtime/bin/java
  # A class archive holds its jar's path. This one is the same wherever the folder is unpacked.
  exec 9<"$jar"
  [ ! -r /dev/fd/9 ] || class_path=/dev/fd/9
else
  command -v "$java" >/dev/null || fail "needs Java 17 or later, on the PATH or under JAVA_HOME"
fi

sample=
while read -r row part words; do
  case $row:$part in
    all:common | "${1:-}":common) common=$words ;;
    all:compiler | "${1:-}":compiler) compiler=$words ;;
    all:collector | "${1:-}":collector) collector=$words ;;
    "${1:-}":sample) sample=$words ;;
  esac
done <"$lib/jvm-options.txt" || fail "cannot read $lib/jvm-options.txt"

chosen="${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
case $chosen in
  *-XX:+Use*GC[!A-Za-z]* | *-XX:+Use*GC) collector= ;;
esac
# Where the kernel has no huge pages, asking for them would print a warning.
pages=
{ read -r pages </sys/kernel/mm/transparent_hugepage/enabled; } 2>/dev/null
case $pages in
  *\[always\]* | *\[madvise\]*) compiler="$compiler -XX:+UseTransparentHugePages" ;;
esac
options="$common $collector $compiler ${JAVA_OPTS:-}"
# With -jar, Java would read the jar's long index once more to find this class.
main=dev.meshcert.cli.Start

# Java exits 1 when it cannot start, so it first starts without running the program.
starts() {
  case $chosen in
    *jdwp*) return 0 ;; # It would wait for a debugger, unseen.
  esac
  said=$("$java" "$@" $options --dry-run -cp "$class_path" $main 2>&1 </dev/null)
}

# An archive bears its jar's time. An empty one marks an attempt that failed.
is_current() {
  [ -O "$archive" ] && [ ! "$archive" -nt "$jar" ] && [ ! "$archive" -ot "$jar" ]
}

# Saves the classes that the sample loads, ready to be mapped.
make_archive() (
  work=$archive.$$
  mkdir -p "$work" || exit
  trap 'rm -rf "$work"' EXIT
  trap exit INT TERM HUP
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  set -- "$java" $common -XX:TieredStopAtLevel=1 -cp "$class_path"
  # A whole archive, unlike one on top of the JDK's, also takes picocli's old class files.
  (cd "$lib" && "$@" "-XX:DumpLoadedClassList=$work/list" $main $sample --out "$work")
  "$@" -Xshare:dump "-XX:SharedClassListFile=$work/list" "-XX:SharedArchiveFile=$work/jsa" || rm -f "$work/jsa"
  touch -r "$jar" "$work/jsa" && mv -f "$work/jsa" "$archive"
)

name=run
[ -z "$sample" ] || name=$1
archive=$lib/$name.jsa
if ! { [ -s "$archive" ] && starts -Xshare:on "-XX:SharedArchiveFile=$archive"; }; then
  # An archive fits one build of Java and one jar.
  key=$({ "$java" -Xinternalversion && echo "$jar"; } 2>/dev/null </dev/null | cksum)
  archive=$cache/$name-${key%%[!0-9]*}.jsa
  # A Java that has made an archive is known to start, unless it gets other options or less memory.
  if ! { is_current && [ -s "$archive" ] && [ "$chosen" = '   ' ] && [ "$(ulimit -v)" = unlimited ]; }; then
    starts || fail "Java did not start. It must be version 17 or later, and accept JAVA_OPTS. $java said:
$said"
  fi
  is_current || [ -z "$sample" ] || make_archive </dev/null >/dev/null 2>&1
  is_current && [ -s "$archive" ] || archive=
fi

exec "$java" ${archive:+"-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off'} $options -cp "$class_path" $main "$@"
