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

# peer SERIES BEAMS DECODER SETTING...: a line of bench's --peers.
peer() {
  printf '%s\t' "$1" "$2" "${PYTHON:-python3}" "$root/recipes/ctc/ctc_peers.py" "$3" "$vocab" \
    "$lm.probing" "$shared/text/vocab.txt" "${@:4}"
  echo
}

# The settings that recipes/ctc/ctc_tune.py chooses on the first half of the speakers. It narrows the
# peers' searches far, so each has a wider series too.
{
  peer greedy 1 greedy
  peer "pyctcdecode, width 6" 6,10 pyctcdecode alpha=0.65 beta=3.5 unk=-12 width=6
  peer "pyctcdecode, width 25" 8,10,13 pyctcdecode alpha=0.65 beta=3.5 unk=-12 width=25
  peer "flashlight, width 6" 10,16 flashlight alpha=1 beta=-2.5 unk=-3 width=6 tokens=4
  peer "flashlight, width 25" 10,20 flashlight alpha=1 beta=-2.5 unk=-3 width=25 tokens=8
} >"$work/ctc-peers"
tuned=(--acoustic-scale=1.5 --word-penalty=0 --spelling-cost=0 --max-active=100 --beam=20)

sweep=(
  "--work=$work" --jobs=sweep "--tokens=$vocab" "--lm=$lm.qlm" --scores "--text=$work/ctc-text"
  "--peers=$work/ctc-peers" "--beams=8,10,13,16,20" "${tuned[@]}"
)
bench "${sweep[@]}" "--report=$work/ctc"
bench "${sweep[@]}" "--report=$work/ctc-long" --passes=10 --peer-repeat=1

# So many passes that the JVM's warm-up hardly counts, at the beam of pyctcdecode's least WER.
awk -F '\t' -v OFS='\t' '/^(pyctcdecode, width 25|flashlight)/ { $2 = 10; print }' \
  "$work/ctc-peers" >"$work/ctc-warm-peers"
sweep=("${sweep[@]/%ctc-peers/ctc-warm-peers}")
bench "${sweep[@]/#--beams=*/--beams=10}" "--report=$work/ctc-warm" --passes=100 --peer-repeat=1
