#!/usr/bin/env bash
# Compares Querent's format with KenLM's: build time, size, and the CPU time of a query on one thread
# with the ids looked up in advance. KENLM_ROOT is a KenLM checkout with its programs in build/bin.
#
#   recipes/kenlm.sh                  the unpruned 4-gram of ../shared/text, which lmplz makes first
#   recipes/kenlm.sh MODEL.arpa TEXT  any other
set -euo pipefail
export LC_ALL=C

if [[ -z ${KENLM_ROOT:-} || ($# -ne 0 && $# -ne 2) ]]; then
  echo "usage: KENLM_ROOT=FOLDER $0 [MODEL.arpa TEXT]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
books=$root/../shared/text
kenlm=$KENLM_ROOT/build/bin
passes=10
rounds=9
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

arpa=${1:-$work/model.arpa}
text=${2:-$books/heldout.txt}
if [[ $# -eq 0 ]]; then
  xz -dc "$books/books.txt.xz" |
    "$kenlm/lmplz" -o 4 -S 2G -T "$work" --limit_vocab_file "$books/vocab.txt" >"$arpa"
fi
"$root/bin/querent" --help >/dev/null
(cd "$root" && mvn -B -q -Dmaven.test.skip -pl recipes -am package >&2)

# Builds the model NAME, and leaves the wall seconds and peak kilobytes in NAME.time.
build() {
  local name=$1
  shift
  /usr/bin/time -o "$work/$name.time" -f '%e %M' "$@" "$arpa" "$work/$name" >&2
}
build kenlm-probing "$kenlm/build_binary" probing
build kenlm-trie "$kenlm/build_binary" -T "$work/" trie
build kenlm-trie-8-bit "$kenlm/build_binary" -T "$work/" -q 8 -b 8 trie
build querent-exact "$root/bin/querent" lm build
build querent-8-bit "$root/bin/querent" lm build --quantize 8

# kenlm_benchmark copies its model into huge pages. Ours gets them when it is read from disk, as after
# a restart, and not while the small pages that the builder wrote are still cached.
for name in querent-exact querent-8-bit; do
  dd if="$work/$name" iflag=nocache count=0 status=none
done

names=(kenlm-probing kenlm-trie kenlm-trie-8-bit querent-exact querent-8-bit)

# Prints the nanoseconds of a query and the perplexity.
query() {
  local model=$work/$1 pass
  if [[ $1 == querent-* ]]; then
    java -XX:+UseSerialGC -cp "$root/recipes/target/classes:$root/recipes/target/lib/*" \
      org.querent.recipes.LmSpeed "$model" "$text" "$passes"
    return
  fi
  if [[ ! -f $model.ids ]]; then
    for ((pass = 0; pass < passes; pass++)); do cat "$text"; done |
      "$kenlm/kenlm_benchmark" -v -m "$model" >"$model.ids"
  fi
  "$kenlm/kenlm_benchmark" -q -t 1 -m "$model" <"$model.ids" 2>&1 | awk '
    /^Probability sum/ { sum = $3 }
    /^Queries:/ { queries = $2 }
    /^Seconds per query/ { seconds = $7 }
    END { printf "%.1f %.3f\n", seconds * 1e9, 10 ^ (-sum / queries) }'
}
# The models take turns, so that a slow spell of the machine falls on all; the median counts.
for ((round = 0; round < rounds; round++)); do
  for name in "${names[@]}"; do query "$name" >>"$work/$name.queries"; done
done

for name in "${names[@]}"; do
  median=$(sort -n "$work/$name.queries" | sed -n "$((rounds / 2 + 1))p")
  echo "$name $(wc -c <"$work/$name") $median $(cat "$work/$name.time")"
done | awk '
  BEGIN {
    print "| model | size | query | perplexity | build | peak memory of the build |"
    print "|---|---|---|---|---|---|"
  }
  {
    size[$1] = $2; nanos[$1] = $3; perplexity[$1] = $4; seconds[$1] = $5
    printf "| %s | %.1f MB | %.0f ns | %.3f | %.1f s | %.0f MB |\n", $1, $2 / 1e6, $3, $4, $5, $6 / 1e3
  }
  function compare(ours, theirs) {
    printf "%s against %s: %.0f%% of the size; %.2f times as fast\n",
      ours, theirs, 100 * size[ours] / size[theirs], nanos[theirs] / nanos[ours]
  }
  END {
    print ""
    compare("querent-exact", "kenlm-probing")
    compare("querent-8-bit", "kenlm-trie-8-bit")
    printf "8-bit against exact: perplexity %+.3f%%\n",
      100 * (perplexity["querent-8-bit"] / perplexity["querent-exact"] - 1)
    printf "build against build_binary trie: %.2f of the time\n",
      seconds["querent-exact"] / seconds["kenlm-trie"]
  }'
