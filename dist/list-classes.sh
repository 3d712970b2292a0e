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
printf '%s\n' helstone 'querent desk' >"$work/hot"
echo kubernetix >"$work/new"
record decode --hotwords "$work/hot" --add-words "$work/new" samples/window.wav
echo '{"<pad>": 0, "|": 1, "D": 2, "E": 3, "S": 4, "K": 5}' >"$work/vocab.json"
printf '%s\n' 'u [ 0 0 9 0 0 0' '0 0 0 9 0 0' '0 0 0 0 9 0' '0 0 0 0 0 9' '9 0 0 0 0 0 ]' >"$work/scores"
record decode --tokens "$work/vocab.json" --lm "$work/lm.arpa" --scores "$work/scores"
record lm score "$work/lm.arpa" samples/text
record wer samples/text samples/text
awk '!seen[$0]++' "$work/all" >dist/classes.txt
