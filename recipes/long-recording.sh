#!/usr/bin/env bash
# Joins utterances into ten minutes and into two hours. Finds the heap that the ten minutes need,
# decodes the two hours in the same, and compares the WER with that of the separate utterances.
# Needs sox and time.
#
#   recipes/long-recording.sh ../shared/speech/clean ../shared/speech/unseen
#
# Each folder holds FLAC or WAV files of one rate, and a file "text" with a line "id words" for each.
# They are repeated as often as needed. OPTIONS holds further options of "querent decode", and
# MINUTES another length.
set -euo pipefail

if [[ $# -eq 0 ]]; then
  echo "usage: $0 SPEECH_FOLDER..." >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
querent=${QUERENT:-$root/bin/querent}
read -r -a options <<<"${OPTIONS:-}"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A line for each utterance: its seconds, its file, its id and its words.
for folder in "$@"; do
  while read -r id words; do
    file=$folder/$id.flac
    [[ -f $file ]] || file=$folder/$id.wav
    printf '%s\t%s\t%s\t%s\n' "$(soxi -D "$file")" "$file" "$id" "$words"
  done <"$folder/text"
done >"$work/utterances"

# Makes N.wav of N minutes, and N.list of its utterances.
join_minutes() {
  local files
  awk -F'\t' -v wanted=$(($1 * 60)) '
    { line[NR - 1] = $0; seconds[NR - 1] = $1 }
    END { for (i = 0; end < wanted; end += seconds[i++ % NR]) print line[i % NR] }
  ' "$work/utterances" >"$work/$1.list"
  mapfile -t files < <(cut -f2 "$work/$1.list")
  sox "${files[@]}" "$work/$1.wav"
}

decode() {
  QUERENT_JAVA_OPTS="-Xms${heap}m -Xmx${heap}m" /usr/bin/time -o "$work/$1.time" -f '%U %S %M' \
    "$querent" decode --threads 1 "${options[@]}" "$work/$1.wav" >"$work/$1.txt"
}

# Both results are scored as one text, so that a word may count on either side of a join.
wer() {
  "$querent" wer "$work/reference" - | awk 'NR == 1 { print $2 }'
}

report() {
  local list=$work/$1.list joined separate
  echo "$1 $(cut -f4 "$list" | paste -sd' ')" >"$work/reference"
  joined=$(wer <"$work/$1.txt")
  separate=$(awk -F'\t' -v name="$1" '
    NR == FNR { id = $0; sub(/ .*/, "", id); words[id] = substr($0, length(id) + 1); next }
    { text = text words[$3] }
    END { print name text }' "$work/separate" "$list" | wer)
  awk -v seconds="$(soxi -D "$work/$1.wav")" -v heap="$heap" -v wers="$joined% | $separate%" '{
      printf "| %.0f s | %d MB | %.0f MB | %.1f s | %.4f | %s |\n",
        seconds, heap, $3 / 1024, $1 + $2, ($1 + $2) / seconds, wers
    }' "$work/$1.time"
}

mapfile -t files < <(cut -f2 "$work/utterances")
"$querent" decode "${options[@]}" "${files[@]}" >"$work/separate"

echo "| length | -Xmx | peak resident memory | CPU | real-time factor | WER | WER, separate |"
echo "|---|---|---|---|---|---|---|"
join_minutes 10
heap=32
until decode 10 2>"$work/log"; do
  grep -qi 'out *of *memory' "$work/log" || { cat "$work/log" >&2 && exit 1; }
  heap=$((heap + 8))
done
report 10
join_minutes "${MINUTES:-120}"
decode "${MINUTES:-120}"
report "${MINUTES:-120}"
