#!/usr/bin/env bash
# Builds a generated model with --memory 2G, checks its values against the generator, and decodes
# speech with it in a heap of 256 MB. Each million n-grams needs about 36 MB of disk beside OUT while
# it is built, and 12 MB afterwards. An OUT that exists is checked and not built again.
#
#   recipes/huge-model.sh huge.qlm [NGRAMS [SEED_MODEL [SPEECH]]]
set -euo pipefail

if [[ $# -lt 1 || $# -gt 4 ]]; then
  echo "usage: $0 OUT [NGRAMS [SEED_MODEL [SPEECH]]]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
querent=$root/bin/querent
out=$1
ngrams=${2:-500000000}
seed=${3:-$root/../shared/text/large.arpa.xz}
speech=${4:-$root/samples}

# The program and the graph are built once, and that is no part of what is measured.
"$querent" decode "$root/samples" >/dev/null
(cd "$root" && mvn -B -q -Dmaven.test.skip -pl recipes -am package >&2)

generator() {
  java -XX:+UseSerialGC -cp "$root/recipes/target/classes:$root/recipes/target/lib/*" \
    org.querent.recipes.GeneratedModel "$seed" "$ngrams" "$@"
}

timed() {
  local name=$1
  shift
  /usr/bin/time -f "$name: %e s, peak resident memory %M kB" "$@"
}

if [[ ! -e $out ]]; then
  generator | timed build "$querent" lm build --memory 2G - "$out"
fi
timed "start and open" "$querent" lm info "$out"
generator "$out"
QUERENT_JAVA_OPTS=-Xmx256m timed decode "$querent" decode --lm "$out" "$speech"
