# shellcheck shell=bash
# The part of bin/querent for a checkout: builds the program when the sources are newer than the last
# build. It uses the launcher's root and fail, and sets its lib.

# Each build gets a folder of its own, and the one before is kept for programs that still run.
# "querent spark" has builds apart, so that no other command waits for Spark's download.
program=cli builds=${root:?}/target/launcher profile=()
if [[ ${1:-} == spark ]]; then program=spark builds=$builds-spark profile=(-Pwith-spark); fi
current=$builds/current

is_current() {
  [[ -f $current/stamp ]] || return 1
  local module sources=("$root/pom.xml")
  for module in "$root"/*/src/main; do
    case $program:${module#"$root/"} in
      *:recipes/* | cli:spark/*) ;;
      *) sources+=("$module" "${module%/src/main}/pom.xml") ;;
    esac
  done
  [[ -z $(find "${sources[@]}" -newer "$current/stamp" -print -quit) ]]
}

# The lock is a symbolic link to the holder's process id: making one is atomic on every Unix.
lock() {
  local holder
  until ln -sn $$ "$builds/lock" 2>/dev/null; do
    holder=$(readlink "$builds/lock") || continue
    if kill -0 "$holder" 2>/dev/null; then sleep 1; else rm -f "$builds/lock"; fi
  done
  trap 'rm -f "$builds/lock"' EXIT
}

build() {
  local folder previous old
  command -v mvn >/dev/null || fail "building needs Maven 3.8 or later, and mvn is not on the PATH"
  echo "querent: building the program" >&2
  folder=$(mktemp -d "$builds/build.XXXXXX")
  chmod a+rx "$folder"
  touch "$folder/stamp"
  rm -rf "$root/$program/target/lib"
  if ! (cd "$root" && mvn -B -q -T 1C -Dmaven.test.skip ${profile[@]+"${profile[@]}"} -pl "$program" -am package) \
    </dev/null >"$builds/build.log" 2>&1; then
    rm -rf "$folder"
    fail "the build failed; see $builds/build.log"
  fi
  cp "$root/$program/target/querent-$program"-*[0-9T].jar "$root/$program"/target/lib/*.jar "$folder"
  cp "$root/dist/classes.txt" "$folder"
  previous=$builds/$(readlink "$current" || true)
  ln -sfn "$(basename "$folder")" "$current"
  for old in "$builds"/build.*/; do
    [[ $old == "$folder/" || $old == "$previous/" ]] || rm -rf "$old"
  done
}

if ! is_current; then
  { mkdir -p "$builds" && [[ -w $builds ]]; } || fail "cannot build: $builds is not writable"
  (
    lock
    is_current || build
  )
fi
# shellcheck disable=SC2034
lib=$builds/$(readlink "$current")
