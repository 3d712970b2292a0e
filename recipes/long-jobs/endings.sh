#!/usr/bin/env bash
# A full disk, a closed pipe, a cache that cannot be written and too little heap, under Linux: each
# must end in the right status and at most one line.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
querent=$root/bin/querent
sample=$root/samples/window.wav
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# ends STATUS TEXT COMMAND...: the last line of messages holds TEXT, and no stack trace comes before.
ends() {
  local wanted=$1 text=$2 status=0 messages
  shift 2
  messages=$("$@" 2>&1 >/dev/null) || status=$?
  if [[ $status != "$wanted" || ${messages##*$'\n'} != *"$text"* || $messages == *Exception* ]] ||
    [[ -z $text && -n $messages ]]; then
    echo "$*: status $status: $messages" >&2
    exit 1
  fi
  echo "status $status: ${messages##*$'\n'}"
}

to_full_disk() { "$@" >/dev/full; }
to_closed_pipe() { "$@" | true; }
with_small_files() (
  ulimit -f 1
  "$@"
)

"$querent" decode "$sample" >/dev/null
ends 1 'standard output: No space left' to_full_disk "$querent" decode "$sample"
ends 141 '' to_closed_pipe "$querent" decode "$sample"
touch file
ends 1 'set QUERENT_CACHE' env QUERENT_CACHE=file/cache "$querent" decode "$sample"
ends 1 'QUERENT_JAVA_OPTS=-Xmx' env QUERENT_CACHE=cache QUERENT_JAVA_OPTS=-Xmx24m "$querent" decode "$sample"

# A limit on the size of files stands for a disk that fills up midway.
mkdir in out
for name in a b c; do cp "$sample" "in/$name.wav"; done
call=("$querent" decode --format json --output out/json --resume in)
ends 1 'File too large' with_small_files "${call[@]}"
[[ $(ls -A out) == json.resume ]]
ends 0 'going on from' "${call[@]}"
[[ $(ls -A out) == json ]]
"$querent" decode --format json in | cmp - out/json
