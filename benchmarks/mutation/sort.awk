# Reads a list of sorted survivors and then PIT's mutations.csv. Prints the figures, each survivor that is not in
# the list, and each line of the list that no longer survives. 'only' names the classes of a partial run.
# 'endless' counts the JVMs that were halted in an endless loop, each of which PIT reports as a run error.

function complain(text) {
  print text
  failed = 1
}

BEGIN {
  target = 90
  split("equivalent open missed", names, " ")
  for (i in names) sorted[names[i]] = 0
}

FILENAME == ARGV[1] {
  sub(/\r$/, "")
  if ($0 ~ /^(#|$)/) next
  if (split($0, field, "\t") != 5 || !(field[4] in sorted) || field[5] == "") {
    complain(FILENAME ":" FNR ": expected class, method, mutator, equivalent|open|missed and reason, between tabs")
  } else if (only == "" || index(" " only " ", " " field[1] " ")) {
    key = field[1] "\t" field[2] "\t" field[3]
    sort[key, ++listed[key]] = field[4]
  }
  next
}

{
  split($0, field, ",")
  class = field[1]; mutator = field[3]; method = field[4]; status = field[6]
  sub(/\.java$/, "", class)
  sub(/.*\./, "", mutator); sub(/Mutator.*/, "", mutator)
  # A lambda counts under the method that holds it, since its number shifts with any edit.
  sub(/^lambda\$/, "", method); sub(/\$[0-9]+$/, "", method)
  key = class "\t" method "\t" mutator
  mutants++
  if (status == "KILLED" || status == "MEMORY_ERROR" || status == "RUN_ERROR" && endless-- > 0) {
    killed++
  } else if (status != "SURVIVED" && status != "NO_COVERAGE") {
    complain("not judged\t" key "\tline " field[5] ", " status)
  } else {
    lines[key] = lines[key] " " field[5] (status == "NO_COVERAGE" ? "(uncovered)" : "")
    if (++survived[key] <= listed[key]) sorted[sort[key, survived[key]]]++
    else unsorted++
  }
}

END {
  for (key in listed) {
    if (survived[key] > listed[key]) complain("unsorted\t" key "\t" listed[key] + 0 " listed; alive at line" lines[key])
    if (survived[key] < listed[key]) complain("stale\t" key "\t" listed[key] " listed, " survived[key] + 0 " alive")
  }
  share = mutants ? 100 * killed / mutants : 0
  printf "%d mutants, %d killed (%.1f%%). Survivors: %d equivalent, %d left open, %d missed, %d unsorted.\n",
    mutants, killed, share, sorted["equivalent"], sorted["open"], sorted["missed"], unsorted
  if (only == "" && 100 * (killed + sorted["equivalent"] + sorted["open"]) < target * mutants || !mutants) {
    complain("The target is missed: under " target "% are killed, equivalent or left open.")
  }
  exit failed
}
