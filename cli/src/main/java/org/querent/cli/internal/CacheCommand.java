package org.querent.cli.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.cli.Options;
import org.querent.cli.internal.output.Decimals;
import org.querent.io.internal.Cache;
import org.querent.io.internal.CacheEntries;
import org.querent.io.internal.CacheEntries.Entry;

/** {@code querent cache}. */
final class CacheCommand implements Command {
  private final Supplier<Cache> source;

  CacheCommand(Supplier<Cache> source) {
    this.source = source;
  }

  @Override
  public Help help() {
    return new Help(
        "cache",
        "[list|clear] [NAME...]",
        "list or clear the compiled models and graphs: all, or those whose names start so",
        "querent cache clear --older-than 30");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Command.option("older-than", "DAYS", "only entries built longer ago than this"));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    List<String> operands = arguments.operands(0, Integer.MAX_VALUE);
    String action = operands.isEmpty() ? "list" : operands.get(0);
    List<String> actions = List.of("list", "clear");
    if (!actions.contains(action)) {
      throw new UsageException(
          "expected list or clear, not '" + action + "'" + Spelling.suggest(action, actions));
    }
    Instant newest =
        arguments
            .integer("older-than", 0, 100_000)
            .map(days -> Instant.now().minus(Duration.ofDays(days)))
            .orElse(Instant.MAX);
    List<String> names = operands.stream().skip(1).toList();
    Cache cache = source.get();
    CacheEntries entries = new CacheEntries(cache);
    List<Entry> all = entries.list();
    for (String name : names) {
      if (all.stream().noneMatch(entry -> entry.name().startsWith(name))) {
        console.error(cache.folder() + ": no entry's name starts with " + name);
      }
    }
    List<Entry> chosen =
        all.stream()
            .filter(entry -> names.isEmpty() || names.stream().anyMatch(entry.name()::startsWith))
            .filter(entry -> entry.built().isBefore(newest))
            .toList();
    if (action.equals("list")) {
      for (Entry entry : chosen) {
        Instant built = entry.built().truncatedTo(ChronoUnit.SECONDS);
        console.println(entry.name() + "\t" + megabytes(entry.bytes()) + "\t" + built);
      }
      console.flush();
      console.note(summary(chosen) + " in " + cache.folder());
    } else {
      List<Entry> removed = chosen.stream().filter(e -> remove(entries, e, console)).toList();
      entries.sweep();
      console.note("removed " + summary(removed) + " from " + cache.folder());
    }
  }

  private static boolean remove(CacheEntries entries, Entry entry, Console console) {
    boolean removed = entries.remove(entry.name());
    if (!removed) {
      console.warn(entry.name() + " is being built, and stays");
    }
    return removed;
  }

  private static String summary(List<Entry> entries) {
    long bytes = entries.stream().mapToLong(Entry::bytes).sum();
    return entries.size() + (entries.size() == 1 ? " entry, " : " entries, ") + megabytes(bytes);
  }

  private static String megabytes(long bytes) {
    return Decimals.fixed(bytes / 1e6, 1) + " MB";
  }
}
