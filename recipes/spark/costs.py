"""Prints what the tasks of a Spark job cost, from its event log: python costs.py LOG"""

import json
import sys
from collections import Counter
from pathlib import Path

MEGA = 1e6


def main(log: Path) -> None:
    sums: Counter[str] = Counter()
    executors = set()
    resident = 0
    for line in log.read_text(encoding="utf-8").splitlines():
        event = json.loads(line)
        if event["Event"] != "SparkListenerTaskEnd":
            continue
        if event["Task End Reason"]["Reason"] != "Success":
            sums["lost"] += 1
            continue
        metrics = event["Task Metrics"]
        executors.add(event["Task Info"]["Executor ID"])
        resident = max(resident, event["Task Executor Metrics"]["ProcessTreeJVMRSSMemory"])
        sums["tasks"] += 1
        sums["cpu"] += metrics["Executor CPU Time"] + metrics["Executor Deserialize CPU Time"]
        sums["collection"] += metrics["JVM GC Time"]
        sums["shuffled"] += metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"]
        sums["rows"] += metrics["Shuffle Write Metrics"]["Shuffle Records Written"]
        sums["reread"] += metrics["Input Metrics"]["Bytes Read"]
        sums["spilled"] += metrics["Disk Bytes Spilled"]
        sums["sorting"] = max(sums["sorting"], metrics["Peak Execution Memory"])
    print(
        f"{sums['tasks']} tasks on {len(executors)} executors, and {sums['lost']} lost:"
        f" {sums['cpu'] / 1e9:.1f} s of CPU, {sums['collection'] / 1e3:.1f} s in collections\n"
        f"shuffled {sums['rows'] / MEGA:.2f}M rows in {sums['shuffled'] / MEGA:.1f} MB,"
        f" read {sums['reread'] / MEGA:.1f} MB of stored counts,"
        f" spilled {sums['spilled'] / MEGA:.1f} MB\n"
        f"largest sort {sums['sorting'] / MEGA:.0f} MB, largest executor {resident / MEGA:.0f} MB"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
