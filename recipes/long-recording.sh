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

# Makes N.wav of N minutes, and N.list with the place and the end of each utterance in front.
join_minutes() {
  local files
  awk -F'\t' -v wanted=$(($1 * 60)) '
    { line[NR - 1] = $0; seconds[NR - 1] = $1 }
    END {
      for (i = 0; end < wanted; i++) printf "%d\t%.3f\t%s\n", i, end += seconds[i % NR], line[i % NR]
    }' "$work/utterances" >"$work/$1.list"
  mapfile -t files < <(cut -f4 "$work/$1.list")
  sox "${files[@]}" "$work/$1.wav"
}

# CTM needs a lattice, so no format takes more memory.
decode() {
  QUERENT_JAVA_OPTS="-Xms${heap}m -Xmx${heap}m" /usr/bin/time -o "$work/$1.time" -f '%U %S %M' \
    "$querent" decode --threads 1 --format ctm "${options[@]}" "$work/$1.wav" >"$work/$1.ctm"
}

wer() {
  "$querent" wer "$work/reference" - | awk 'NR == 1 { print $2 }'
}

# Each word goes to the utterance that its time lies in, so a drift of the times would show.
report() {
  local list=$work/$1.list joined separate
  cut -f1,6 "$list" >"$work/reference"
  joined=$(awk '
    NR == FNR { end[count++] = $2; next }
    { while (at + 1 < count && $3 + $4 / 2 > end[at + 0]) at++; words[at + 0] = words[at + 0] " " $5 }
    END { for (i = 0; i < count; i++) print i words[i] }' "$list" "$work/$1.ctm" | wer)
  separate=$(awk -F'\t' '
    NR == FNR { id = $0; sub(/ .*/, "", id); words[id] = substr($0, length(id) + 1); next }
    { print $1 words[$5] }' "$work/separate" "$list" | wer)
  awk -v seconds="$(tail -1 "$list" | cut -f2)" -v heap="$heap" -v wers="$joined% | $separate%" '{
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
  heap=$((heap + 16))
done
report 10
join_minutes "${MINUTES:-120}"
decode "${MINUTES:-120}"
report "${MINUTES:-120}"
