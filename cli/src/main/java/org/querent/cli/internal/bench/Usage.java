package org.querent.cli.internal.bench;

import java.util.Properties;

/**
 * What a run cost, in seconds and bytes. A figure that the system does not give is NaN.
 *
 * @param cpu user and system time of all threads and child processes
 * @param peak the most resident memory
 * @param anonymous the most that was the process's own
 * @param fileBacked the most that was pages of mapped files, the program's included
 */
public record Usage(double cpu, double wall, double peak, double anonymous, double fileBacked) {
  static final Usage NONE = new Usage(0, 0, 0, 0, 0);

  /** The cost of this process and then another: times add up, and memory does not. */
  Usage then(Usage next) {
    return new Usage(
        cpu + next.cpu,
        wall + next.wall,
        Math.max(peak, next.peak),
        Math.max(anonymous, next.anonymous),
        Math.max(fileBacked, next.fileBacked));
  }

  Properties toProperties() {
    Properties values = new Properties();
    values.setProperty("cpu", Double.toString(cpu));
    values.setProperty("wall", Double.toString(wall));
    values.setProperty("peak", Double.toString(peak));
    values.setProperty("anonymous", Double.toString(anonymous));
    values.setProperty("fileBacked", Double.toString(fileBacked));
    return values;
  }

  static Usage of(Properties values) {
    return new Usage(
        number(values, "cpu"),
        number(values, "wall"),
        number(values, "peak"),
        number(values, "anonymous"),
        number(values, "fileBacked"));
  }

  static double number(Properties values, String name) {
    return Double.parseDouble(values.getProperty(name, "NaN"));
  }
}
