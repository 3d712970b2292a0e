#!/usr/bin/env bash
# Trains the same 4-gram with `querent lm train` and with KenLM's lmplz under one memory limit, without
# and with cut-offs, and compares time, peak memory, n-gram counts and perplexity. It fails if the
# models differ. KENLM_ROOT is a KenLM checkout with its programs in build/bin.
#
#   recipes/lmplz.sh                         the books of ../shared/text
#   recipes/lmplz.sh TEXT WORDS HELD_OUT     any other plain text, word list and text to score
#
# MEMORY (1G) is the limit, and ROUNDS (1) the number of turns, of which the median counts.
set -euo pipefail
export LC_ALL=C

if [[ -z ${KENLM_ROOT:-} || ($# -ne 0 && $# -ne 3) ]]; then
  echo "usage: KENLM_ROOT=FOLDER $0 [TEXT WORDS HELD_OUT]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
books=$root/../shared/text
querent=$root/bin/querent
memory=${MEMORY:-1G}
rounds=${ROUNDS:-1}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

text=${1:-$work/books.txt}
words=${2:-$books/vocab.txt}
held_out=${3:-$books/heldout.txt}
if [[ $# -eq 0 ]]; then xz -dc "$books/books.txt.xz" >"$text"; fi
"$querent" --help >/dev/null

# Trains TOOL.arpa with CUTOFFS, and adds the wall seconds, CPU seconds and peak kilobytes to TOOL.times.
train() {
  local tool=$1 cutoffs command
  IFS=, read -r -a cutoffs <<<"$2"
  if [[ $tool == lmplz ]]; then
    command=("$KENLM_ROOT/build/bin/lmplz" -o 4 -S "$memory" -T "$work" --text "$text"
      --limit_vocab_file "$words" --prune "${cutoffs[@]}" --arpa "$work/$tool.arpa")
  else
    command=("$querent" lm train "$text" --order 4 --memory "$memory"
      --vocab "$words" --prune "$2" --output "$work/$tool.arpa")
  fi
  # Neither tool should wait for the disk to take what the other wrote.
  rm -f "$work/$tool.arpa"
  sync
  /usr/bin/time -a -o "$work/$tool.times" -f '%e %U %S %M' "${command[@]}" 2>"$work/log" ||
    { cat "$work/log" >&2 && exit 1; }
}

# Prints the n-gram counts of TOOL.arpa, and its perplexity by KenLM's own scorer.
describe() {
  sed -n '/^\\1-grams/q; s/^ngram .=//p' "$work/$1.arpa" | paste -s -d +
  "$KENLM_ROOT/build/bin/query" -v summary "$work/$1.arpa" <"$held_out" 2>/dev/null |
    awk '/^Perplexity including/ { printf "%.3f\n", $NF }'
}

echo "| cut-offs | tool | wall | CPU | peak memory | n-grams | perplexity |"
echo "|---|---|---|---|---|---|---|"
for cutoffs in 0 0,1,2,2; do
  rm -f "$work"/*.times
  for ((round = 0; round < rounds; round++)); do
    for tool in lmplz querent; do train "$tool" "$cutoffs"; done
  done
  describe lmplz >"$work/lmplz.model" &
  describe querent >"$work/querent.model"
  wait $!
  for tool in lmplz querent; do
    median=$(sort -n "$work/$tool.times" | sed -n "$((rounds / 2 + 1))p")
    echo "$cutoffs $tool $median $(paste -s "$work/$tool.model")"
  done | awk '
    {
      printf "| %s | %s | %.1f s | %.1f s | %.0f MB | %s | %s |\n", $1, $2, $3, $4 + $5, $6 / 1e3, $7, $8
      counts[NR] = $7; perplexity[NR] = $8
    }
    END {
      if (NR != 2 || counts[1] != counts[2] || !(perplexity[1] > 1) ||
          (perplexity[2] / perplexity[1] - 1) ^ 2 > 1e-8) {
        print "the models differ" > "/dev/stderr"
        exit 1
      }
    }'
done
