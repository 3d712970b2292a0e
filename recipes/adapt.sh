#!/usr/bin/env bash
# Adapts a trigram of one book of ../shared/text with the counts of all the other books, by each
# method. The weight is tuned on 500 more lines of the book. Perplexity is measured on its last 500
# lines and on heldout.txt, with and without the words that the model lacks.
#
#   recipes/adapt.sh [OPTION...]    the options go to `querent lm adapt`, as in --min-count 2
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
books=$root/../shared/text
querent=$root/bin/querent
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Lines 3168 to 8348 are Sense and Sensibility.
xz -dc "$books/books.txt.xz" | awk -v work="$work" '{
  part = NR < 3168 || NR > 8348 ? "others" : NR <= 7348 ? "train" : NR <= 7848 ? "tune" : "test"
  print > (work "/" part)
}'
"$querent" lm train "$work/train" --order 3 --output "$work/model.qlm"
"$querent" lm count "$work/others" --order 3 --output "$work/counts"

perplexities() {
  "$querent" lm score "$1" "$2" 2>&1 >/dev/null | grep -i perplexity | grep -o '[0-9]*\.[0-9]*' |
    paste -s -d /
}

report() {
  echo "| $1 | $2 | $(perplexities "$3" "$work/test") | $(perplexities "$3" "$books/heldout.txt") |"
}

echo "| method | weight | the end of the book | heldout.txt |"
echo "|---|---|---|---|"
report none "" "$work/model.qlm"
for method in linear geometric exponential; do
  "$querent" lm adapt "$work/model.qlm" "$work/counts" --method "$method" --tune "$work/tune" \
    --output "$work/adapted.qlm" "$@" 2>&1 | tee "$work/log" >&2
  report "$method" "$(sed -n 's/^with --weight \([^,]*\),.*/\1/p' "$work/log")" "$work/adapted.qlm"
done
