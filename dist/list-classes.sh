#!/usr/bin/env bash
# Writes dist/classes.txt: the classes that common commands load, which the launcher has the JVM
# prepare once. A stale list costs a little time at each start and nothing else. Run it with Java 17.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The first run fills the cache, whose builders a usual start does not load.
record() {
  bin/querent "$@" >/dev/null
  QUERENT_JAVA_OPTS="-Xshare:off -XX:DumpLoadedClassList=$work/one" bin/querent "$@" >/dev/null
  cat "$work/one" >>"$work/all"
}

printf '%s\n' "\\data\\" 'ngram 1=4' '\1-grams:' '-99 <s>' '-1 </s>' '-1 <unk>' '-1 desk' "\\end\\" \
  >"$work/lm.arpa"
record decode samples/window.wav
record decode --mode static --format json --output "$work/out" --lattices "$work/lat.gz" samples/window.wav
record rescore --model built-in --lm "$work/lm.arpa" "$work/lat.gz"
record lm score "$work/lm.arpa" samples/text
record wer samples/text samples/text
awk '!seen[$0]++' "$work/all" >dist/classes.txt
