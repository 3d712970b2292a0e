#!/usr/bin/env bash
# Starts a standalone Spark cluster with two executor processes on this machine, and checks that
# training, decoding and rescoring on it give the local results, also when an executor is killed.
#
#   SPARK_HOME=... recipes/spark/cluster.sh TEXT AUDIO_FOLDER [CHECK...]
#
# SPARK_HOME is Spark 4, or the folder of PyPI's pyspark. The checks are train, train-killed, decode,
# decode-killed and rescore, and by default all. Each prints what its tasks cost.
set -euo pipefail

if [[ $# -lt 2 || ! -x ${SPARK_HOME:-}/bin/spark-submit ]]; then
  echo "usage: SPARK_HOME=FOLDER $0 TEXT AUDIO_FOLDER [CHECK...]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/../.." && pwd)
text=$1 audio=$2
shift 2
[[ $# -gt 0 ]] || set -- train train-killed decode decode-killed rescore
querent=$root/bin/querent
jar=$root/spark/target/querent-spark.jar
master=spark://127.0.0.1:${SPARK_MASTER_PORT:-17077}
work=$(mktemp -d)
daemons=()

finish() {
  local status=$?
  kill ${daemons[@]+"${daemons[@]}"} ${driver:+"$driver"} 2>/dev/null || true
  wait
  if ((status == 0)); then rm -rf "$work"; else echo "FAILED; the logs are in $work" >&2; fi
}
trap finish EXIT

# Waits until a command succeeds, as long as the process $1 lives.
await() {
  local process=$1
  shift
  until "$@"; do
    kill -0 "$process"
    sleep 0.2
  done
}

# All listen on the loopback address alone. A master and a worker have no switch for their web pages,
# so those are behind a key that nobody learns.
start_cluster() {
  export SPARK_LOCAL_IP=127.0.0.1 SPARK_CONF_DIR=$work SPARK_LOCAL_DIRS=$work/local
  export SPARK_DAEMON_JAVA_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
  cat >"$work/spark-defaults.conf" <<END
spark.master $master
spark.master.rest.enabled false
spark.ui.enabled false
spark.ui.filters org.apache.spark.ui.JWSFilter
spark.org.apache.spark.ui.JWSFilter.param.secretKey $(head -c 48 /dev/urandom | base64 | tr +/ -_)
spark.driver.host 127.0.0.1
spark.driver.extraJavaOptions -XX:TieredStopAtLevel=1 -XX:+UseSerialGC
spark.executor.cores 1
spark.executor.memory 1g
spark.executor.extraJavaOptions -XX:+UseSerialGC
spark.scheduler.minRegisteredResourcesRatio 1
spark.scheduler.maxRegisteredResourcesWaitingTime 300s
spark.cores.max 2
spark.eventLog.enabled true
spark.eventLog.compress false
spark.eventLog.rolling.enabled false
spark.executor.processTreeMetrics.enabled true
spark.executor.metrics.pollingInterval 1s
END
  "$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.master.Master \
    --host 127.0.0.1 --port "${master##*:}" --webui-port 0 >"$work/master.log" 2>&1 &
  daemons+=($!)
  await $! grep -q 'New state: ALIVE' "$work/master.log"
  "$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.worker.Worker --host 127.0.0.1 \
    --webui-port 0 --cores 2 --memory 2g --work-dir "$work/worker" "$master" >"$work/worker.log" 2>&1 &
  worker=$!
  daemons+=("$worker")
  await "$worker" grep -q 'Successfully registered' "$work/worker.log"
}

# Whether the job has begun its third task that writes output, so that one has finished.
is_midway() {
  (($(find "$work" -maxdepth 2 -name 'attempt-*' | wc -l) >= 3))
}

# Runs the job of a check. Executors are the worker's children.
submit() {
  local check=$1 executors
  shift
  mkdir "$work/$check.events"
  "$SPARK_HOME/bin/spark-submit" --conf "spark.eventLog.dir=$work/$check.events" "$jar" "$@" \
    >"$work/$check.log" 2>&1 &
  driver=$!
  await "$driver" is_midway
  read -r -d '' -a executors < <(ps -o pid= --ppid "$worker") || true
  [[ ${#executors[@]} -eq 2 ]]
  if [[ $check == *-killed ]]; then kill -KILL "${executors[0]}"; fi
  wait "$driver"
  driver=
  if [[ $check == *-killed ]]; then grep -q -m 1 'Lost executor' "$work/$check.log"; fi
  grep '^wrote ' "$work/$check.log"
  python3 "$root/recipes/spark/costs.py" "$work/$check.events"/*
}

(cd "$root" && mvn -B -q -Psubmit -Dmaven.test.skip -pl spark -am package) >&2
start_cluster
for check; do
  echo "== $check"
  out=$work/$check
  case $check in
    train | train-killed)
      [[ -f $work/local.sorted ]] ||
        "$querent" lm train --order 4 --temp "$work" --output - "$text" | LC_ALL=C sort >"$work/local.sorted"
      submit "$check" train --order 4 --partitions 6 --output "$out" "$text"
      LC_ALL=C sort "$out" | cmp - "$work/local.sorted"
      ;;
    decode | decode-killed)
      [[ -f $work/local.txt ]] || "$querent" decode "$audio" >"$work/local.txt"
      submit "$check" decode --partitions 8 --output "$out" "$audio"
      cat "$out"/results/* | cmp - "$work/local.txt"
      ;;
    rescore)
      # A script lets the lattices of one archive spread over tasks.
      "$querent" decode --mode static --lattices "ark,scp:$work/lat.ark,$work/lat.scp" "$audio" >/dev/null
      "$querent" lm train --order 3 --output "$work/large.qlm" "$text"
      rescore=(rescore --model built-in --lm "$work/large.qlm" --format json "$work/lat.scp")
      submit "$check" "${rescore[@]}" --partitions 8 --output "$out"
      "$querent" "${rescore[@]}" | cmp - <(cat "$out"/results/*)
      ;;
    *)
      echo "no check '$check'" >&2
      exit 2
      ;;
  esac
  echo "the same lines as the local run"
done
