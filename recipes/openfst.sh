#!/usr/bin/env bash
# Times Querent's WFST operations beside OpenFst's programs (Debian's libfst-tools).
#
#   recipes/openfst.sh ../shared/kaldi/system
#
# The folder holds Kaldi's G.fst and HCLG.fst, plain or compressed with xz.
set -euo pipefail

if [[ $# -ne 1 ]]; then
  echo "usage: $0 KALDI_FOLDER" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for name in G.fst HCLG.fst; do
  if [[ -f $1/$name ]]; then cp "$1/$name" "$work"; else xz -dc "$1/$name.xz" >"$work/$name"; fi
done
# OpenFst matches from the smaller side only if both are sorted. Querent sorts within its own time.
fstarcsort --sort_type=olabel "$work/G.fst" "$work/left.fst"
(cd "$root" && mvn -B -q -DskipTests -pl recipes -am package) >&2
java -XX:+UseSerialGC -Xms1g -cp "$root/recipes/target/classes:$root/recipes/target/lib/*" \
  org.querent.recipes.OpenFstComparison "$work"
