#!/usr/bin/env bash
# Installs the committed sources in each way, away from the checkout and from ~/.m2's own artifacts,
# and decodes the sample: a clone, the archive, and a Maven project that uses the libraries.
# Each starts with an empty cache, unless the one argument names a cache to share.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cache=${1:+$(cd "$1" && pwd)}
work=$(mktemp -d)
trap 'chmod -R u+w "$work" && rm -rf "$work"' EXIT
cd "$work"
wanted=$(cut -d' ' -f2- "$root/samples/text")

decodes() {
  local name=$1 id=$2 printed
  shift 2
  printed=$("$@")
  [[ $printed == "$id$wanted" ]] || { echo "$name printed: $printed" >&2 && exit 1; }
  echo "$name: ok"
}

git clone -q "file://$root" clone
decodes 'a clone' 'window ' env QUERENT_CACHE="${cache:-$work/cache 1}" clone/bin/querent decode clone/samples/window.wav

# A repository of its own, which borrows what Maven has downloaded.
mkdir -p repository/org
for group in ~/.m2/repository/* ~/.m2/repository/org/*; do
  name=${group#*/.m2/repository/}
  [[ ! -e $group || $name == org || $name == org/querent ]] || ln -s "$group" "repository/$name"
done
maven=(mvn -B -q "-Dmaven.repo.local=$work/repository")
(cd clone && "${maven[@]}" -Dmaven.test.skip -pl dist -am install) >&2
version=$(clone/bin/querent --version | cut -d' ' -f2)
for module in io wfst lm-query lm-train acoustic decoder; do
  jar=repository/org/querent/querent-$module/$version/querent-$module-$version
  ls "$jar.jar" "$jar-sources.jar" "$jar-javadoc.jar" >/dev/null
done

mkdir 'my programs' links
tar xf "clone/dist/target/querent-$version.tar.gz" -C 'my programs'
home="$work/my programs/querent-$version"
ln -s "../my programs/querent-$version/bin/querent" links/querent
cp "$home/samples/window.wav" 'fenêtre 窓.wav'
export QUERENT_CACHE="${cache:-$work/cache é}"
decodes 'the archive, through a link and without a locale' 'fenêtre_窓 ' \
  env LC_ALL=C links/querent decode 'fenêtre 窓.wav'
cp -R "$home" copy
chmod -R a-w copy
decodes 'a read-only copy' 'window ' bash -c 'copy/bin/querent decode copy/samples/window.wav 2>&1'
chmod -R u+w copy
QUERENT_JAVA_OPTS='-Xlog:class+load:file=loaded' copy/bin/querent --version >/dev/null
grep -q 'cli.Main source: shared objects file' loaded || { echo 'no classes are shared' >&2 && exit 1; }

# project NAME GROUP:ARTIFACT:VERSION...: lists what such a project gets in NAME/classpath.
project() {
  local name=$1 group artifact number dependencies=
  shift
  for coordinates in "$@"; do
    IFS=: read -r group artifact number <<<"$coordinates"
    dependencies+="<dependency><groupId>$group</groupId><artifactId>$artifact</artifactId>"
    dependencies+="<version>$number</version></dependency>"
  done
  mkdir -p "$name"
  echo "<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId>
    <artifactId>$name</artifactId><version>1</version>
    <dependencies>$dependencies</dependencies></project>" >"$name/pom.xml"
  "${maven[@]}" -f "$name" -Dmdep.outputFile=classpath \
    org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath >&2
}

project lean "org.querent:querent-decoder:$version" "org.querent:querent-lm-query:$version"
if tr : '\n' <lean/classpath | grep -E 'spark|onnxruntime|sphinx4-data'; then
  echo 'the libraries pull in what nobody asked for' >&2
  exit 1
fi
project user "org.querent:querent-decoder:$version" de.sciss:sphinx4-data:1.0.0
cat >user/Main.java <<'JAVA'
public class Main {
  public static void main(String[] args) {
    var recognizer = org.querent.decoder.Recognizer.builder().build();
    System.out.println(recognizer.recognize(java.nio.file.Path.of(args[0])).text());
  }
}
JAVA
decodes 'a Maven project' '' env QUERENT_CACHE="${cache:-$work/cache 3}" \
  java -cp "$(cat user/classpath)" user/Main.java clone/samples/window.wav
