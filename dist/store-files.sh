#!/usr/bin/env bash
# Writes one small file of each of Querent's formats for StoredFormatsTest, under this version's
# number. Those of a released version must never be written again: later programs must read them.
set -euo pipefail
cd "$(dirname "$0")/.."
querent=$PWD/bin/querent
version=$("$querent" --version | cut -d' ' -f2)
cd cli/src/test/resources/stored
rm -rf "$version"
mkdir "$version"
"$querent" lm build lm.arpa "$version/exact.qlm"
"$querent" lm build --quantize 8 lm.arpa "$version/quantized.qlm"
"$querent" graph --lm lm.arpa "$version/sphinx-graph"
"$querent" graph --tokens tokens.txt --lm lm.arpa "$version/ctc-graph"
xz -9e "$version"/sphinx-graph/{graph,phones}.bin
