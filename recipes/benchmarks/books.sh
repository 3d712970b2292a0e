# shellcheck shell=bash
# What the recipes beside this file share: their call, and the system and LMs of ../shared.

if [[ $# -eq 0 || $1 == -* ]]; then
  echo "usage: $0 WORK_FOLDER [OPTION OF querent bench]..." >&2
  exit 2
fi
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
shared=$root/../shared
work=$1
shift
options=("$@")
if [[ ! -d $shared/kaldi/system ]]; then
  echo "$0: the data set is not in $shared" >&2
  exit 1
fi
mkdir -p "$work/books/system"

# once FILE COMMAND...: keeps the command's output in the file, unless that exists.
once() {
  local file=$1
  shift
  if [[ ! -e $file ]]; then
    "$@" >"$file.part"
    mv "$file.part" "$file"
  fi
}

# estimate NAME OPTION...: a 4-gram of the books, by KenLM.
estimate() {
  local name=$1
  shift
  [[ ! -e $work/books/$name ]] || return 0
  once "$work/books/books.txt" xz -dc "$shared/text/books.txt.xz"
  once "$work/books/$name" "${KENLM_ROOT:?is needed to estimate the LMs}/build/bin/lmplz" -o 4 \
    -S 2G -T "$work/books/" --limit_vocab_file "$shared/text/vocab.txt" \
    --text "$work/books/books.txt" "$@"
}

# bench --NAME=VALUE...: runs the benchmark. An option of the caller replaces one of the same name.
bench() {
  local option kept=()
  for option in "$@"; do
    [[ " ${options[*]-} " == *" ${option%%=*}"[\ =]* ]] || kept+=("$option")
  done
  "$root/bin/querent" bench "${kept[@]}" ${options[@]+"${options[@]}"} "${speech:-$shared/speech/clean}"
}

for file in "$shared"/kaldi/system/*; do
  if [[ $file == *.xz ]]; then
    once "$work/books/system/$(basename "$file" .xz)" xz -dc "$file"
  else
    [[ -e $work/books/system/${file##*/} ]] || cp -R "$file" "$work/books/system/"
  fi
done
once "$work/books/large.arpa" xz -dc "$shared/text/large.arpa.xz"
estimate unpruned.arpa

# The settings of ../shared/kaldi/expected. The first LM is that of the jobs that take only one.
# shellcheck disable=SC2034
common=(
  "--work=$work" "--model=$work/books/system" --acoustic-scale=0.0714286
  --beam=13 --max-active=7000 --lattice-beam=6
  "--lm=$work/books/unpruned.arpa" "--lm=$work/books/large.arpa"
)
