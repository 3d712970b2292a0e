#!/usr/bin/env bash
# Querent beside Kaldi on ../shared with the unpruned 4-gram of the books: each decoder, rescoring,
# a beam sweep, and an LM of a tenth the size. See docs/benchmarks.md.
#
#   KALDI_ROOT=... KENLM_ROOT=... recipes/benchmarks/kaldi.sh WORK_FOLDER [OPTION]...
set -euo pipefail
# shellcheck source=recipes/benchmarks/books.sh
source "$(dirname "$0")/books.sh"

: "${KALDI_ROOT:?must name a built Kaldi}"
bench "${common[@]}" "--report=$work/kaldi" "--lattices=$shared/kaldi/expected/lat.gz" \
  --jobs=one-pass,one-pass-lattices,static,static-lattices,rescore,overhead,sizes,sweep \
  --beams=8,10,13,16 --sweep-utterances=12
