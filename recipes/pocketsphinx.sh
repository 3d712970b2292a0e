#!/usr/bin/env bash
# Compares Querent with PocketSphinx, both with their US English models and default settings, on one
# thread, one after the other. Needs Debian's pocketsphinx, pocketsphinx-en-us, sox and time.
#
#   recipes/pocketsphinx.sh ../shared/speech/clean ../shared/speech/unseen
#
# Each folder holds FLAC or WAV files, and a file "text" with a line "id words" for each.
set -euo pipefail
shopt -s nullglob

if [[ $# -eq 0 ]]; then
  echo "usage: $0 SPEECH_FOLDER..." >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
querent=$root/bin/querent
models=${POCKETSPHINX_MODELS:-/usr/share/pocketsphinx/model/en-us}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs a command, and leaves its user and system seconds and its peak kilobytes in NAME.time.
timed() {
  local name=$1
  shift
  /usr/bin/time -o "$work/$name.time" -f '%U %S %M' "$@"
}

report() {
  local folder=$1 name=$2 wer
  wer=$("$querent" wer "$folder/text" "$work/$name.txt" | awk 'NR == 1 { print $2 }')
  awk -v set="$(basename "$folder")" -v name="$name" -v wer="$wer" '
    NR == 1 { peer = $1 + $2 }
    NR == 2 {
      printf "| %s | %s | %s%% | %.1f s | %.2f | %.0f MB |\n",
        set, name, wer, $1 + $2, ($1 + $2) / peer, $3 / 1024
    }' "$work/PocketSphinx.time" "$work/$name.time"
}

# The program and the graph are built once, and that is no part of a decoding run.
"$querent" decode "$root/samples" >/dev/null

echo "| set | decoder | WER | CPU | against PocketSphinx | peak resident memory |"
echo "|---|---|---|---|---|---|"
for folder in "$@"; do
  audio=$(mktemp -d "$work/audio.XXXXXX")
  : >"$work/ids"
  for file in "$folder"/*.flac "$folder"/*.wav; do
    id=$(basename "${file%.*}")
    sox "$file" -r 16000 -c 1 -b 16 -e signed "$audio/$id.wav"
    echo "$id" >>"$work/ids"
  done

  timed PocketSphinx pocketsphinx_batch -hmm "$models/en-us" -lm "$models/en-us.lm.bin" \
    -dict "$models/cmudict-en-us.dict" -adcin yes -adchdr 44 -cepdir "$audio" -cepext .wav \
    -ctl "$work/ids" -hyp "$work/hyp" -logfn "$work/log"
  sed -E 's/^(.*) ?\(([^ ]+) [^ ]+\)$/\2 \1/' "$work/hyp" >"$work/PocketSphinx.txt"
  timed Querent "$querent" decode --threads 1 "$audio" >"$work/Querent.txt"

  report "$folder" PocketSphinx
  report "$folder" Querent
done
