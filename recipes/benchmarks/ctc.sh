#!/usr/bin/env bash
# Querent beside pyctcdecode and flashlight-text, on wav2vec2's logits for the second half of the
# speakers of ../shared/speech/unseen, with the unpruned 4-gram of the books. See docs/ctc.md.
#
#   KENLM_ROOT=... PYTHON=... WAV2VEC2=... LOGITS=... recipes/benchmarks/ctc.sh WORK_FOLDER [OPTION]...
#
# PYTHON has recipes/ctc/requirements.txt. WAV2VEC2 and LOGITS are the folders that the two scripts
# in recipes/wav2vec2 make.
set -euo pipefail
# shellcheck source=recipes/benchmarks/books.sh
source "$(dirname "$0")/books.sh"

work=$(cd "$work" && pwd)
vocab=$(cd "${WAV2VEC2:?must name the exported model}" && pwd)/vocab.json
speech=${LOGITS:?must name the folder of logits}
lm=$work/books/unpruned
if [[ ! -e $lm.probing ]]; then
  "${KENLM_ROOT:?must name a built KenLM}/build/bin/build_binary" "$lm.arpa" "$lm.part"
  mv "$lm.part" "$lm.probing"
fi
[[ -e $lm.qlm ]] || "$root/bin/querent" lm build "$lm.arpa" "$lm.qlm"
grep -E '^(2414|3005|3080|367)-' "$shared/speech/unseen/text" >"$work/ctc-text"

# peer NAME BEAMS SETTING...: a line of bench's --peers.
peer() {
  printf '%s\t' "$1" "$2" "${PYTHON:-python3}" "$root/recipes/ctc/ctc_peers.py" "$1" "$vocab" \
    "$lm.probing" "$shared/text/vocab.txt" "${@:3}"
  echo
}

# All settings are those that recipes/ctc/ctc_tune.py chooses on the first half of the speakers.
{
  peer greedy 1
  peer pyctcdecode 6,8,10,13 alpha=0.5 beta=1.5 unk=-10 width=25
  peer flashlight 10,13,16,20 alpha=1.2 beta=0 width=25 tokens=8
} >"$work/ctc-peers"
tuned=(--acoustic-scale=2 --word-penalty=0 --spelling-cost=8 --max-active=50 "--beams=13,16,20,26")

sweep=(
  "--work=$work" --jobs=sweep "--tokens=$vocab" "--lm=$lm.qlm" --scores "--text=$work/ctc-text"
  "--peers=$work/ctc-peers" "${tuned[@]}"
)
bench "${sweep[@]}" "--report=$work/ctc"
bench "${sweep[@]}" "--report=$work/ctc-long" --passes=12 --peer-repeat=1
