#!/usr/bin/env bash
# The experiments of Han et al. (2014) on three sizes of LM from the books: one-pass decoding with
# the caches on and off, and rescoring, each query-based against standard composition. With
# KALDI_ROOT set, Kaldi's programs run too. See docs/benchmarks.md.
#
#   KENLM_ROOT=... recipes/benchmarks/paper.sh WORK_FOLDER [OPTION]...
set -euo pipefail
# shellcheck source=recipes/benchmarks/books.sh
source "$(dirname "$0")/books.sh"

estimate medium.arpa --prune 0 0 1 1
bench "${common[@]}" "--lm=$work/books/medium.arpa" "--report=$work/paper" \
  "--lattices=$shared/kaldi/expected/lat.gz" --jobs=composition
