package org.querent.cli.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.Console;
import org.querent.decoder.internal.lattice.format.LatticeWriter;
import org.querent.io.QuerentException;
import org.querent.io.internal.Cache;
import org.querent.io.internal.Journal;

/**
 * Notes in a journal what each input printed and its lattice, and in a resumed run repeats these in
 * place of the work. The outputs are written from their start either way, so they come out the
 * same. An input that failed is not noted, and is tried again.
 *
 * <p>The journal holds the call's settings under "call", and for an input with the key K its
 * lattice under "K.lattice" and "K.id", and last its text under K.
 */
final class FinishedInputs {
  private static final String CALL = "call";
  private static final String LATTICE = ".lattice";
  private static final String LATTICE_ID = ".id";

  private final Journal journal;
  private final Path path;
  private final Console console;
  private final String settings;
  private final boolean resumed;
  private final Map<String, Integer> occurrences = new HashMap<>();
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final Map<String, byte[]> lattice = new HashMap<>();
  private boolean noting;
  private boolean added;

  FinishedInputs(Journal journal, Path path, Arguments arguments, Console console) {
    this.journal = journal;
    this.path = path;
    this.console = console;
    settings = CallSettings.of(arguments);
    resumed = arguments.has("resume") && journal.has(CALL);
    if (resumed) {
      String option = CallSettings.difference(settings, text(CALL)).orElse(null);
      if (option != null) {
        throw new QuerentException(
            path,
            option
                + " is not what it was for the stopped run;"
                + " restore it, or leave out --resume to start again");
      }
    }
  }

  /** Whether the journal holds nothing worth keeping. */
  boolean isEmpty() {
    return !added && journal.earlierRecords() == 0;
  }

  /** The stream that results must be printed to. */
  OutputStream watch(OutputStream out) {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        if (noting) {
          printed.write(bytes, offset, length);
        }
      }
    };
  }

  /** For each input, the task for any thread, which returns what is left to do in order. */
  <I> Iterator<Supplier<Runnable>> tasks(
      Iterator<I> inputs,
      Function<I, Job.Input> identity,
      @Nullable LatticeWriter lattices,
      Function<I, Runnable> work) {
    if (resumed) {
      console.note("querent: going on from " + path);
    } else if (journal.earlierRecords() > 0) {
      console.warn("starting again; --resume would go on from " + path);
    }
    if (lattices != null) {
      lattices.copyTo(
          (id, encoded) -> {
            lattice.put(LATTICE_ID, id.getBytes(UTF_8));
            lattice.put(LATTICE, encoded);
          });
    }
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return inputs.hasNext();
      }

      @Override
      public Supplier<Runnable> next() {
        I input = inputs.next();
        Job.Input known = identity.apply(input);
        String key = key(known);
        if (resumed && journal.has(key)) {
          known.release().run();
          return () -> () -> repeat(key, lattices);
        }
        return () -> {
          Runnable delivery = work.apply(input);
          return () -> deliver(key, delivery);
        };
      }
    };
  }

  /** Not by position, so that files may be added to a folder or mended before a run goes on. */
  private String key(Job.Input input) {
    String source = input.source();
    String stamp = CallSettings.stamp(source);
    for (int end = source.length(); stamp.isEmpty() && end > 0; ) {
      end = source.lastIndexOf(": ", end - 1);
      stamp = CallSettings.stamp(source.substring(0, Math.max(0, end)));
    }
    String name =
        Cache.fingerprint(String.join("\0", source, input.id(), stamp, input.stamp().get()));
    return name + "." + occurrences.merge(name, 1, Integer::sum);
  }

  private void deliver(String key, Runnable delivery) {
    printed.reset();
    lattice.clear();
    long failures = console.failures();
    noting = true;
    delivery.run();
    console.flush();
    noting = false;
    if (console.failures() > failures) {
      return;
    }
    // An earlier run's work is dropped only when this one has something in its place.
    if (!added && !resumed) {
      journal.clear();
      journal.add(CALL, settings.getBytes(UTF_8));
    }
    added = true;
    lattice.forEach((suffix, value) -> journal.add(key + suffix, value));
    journal.add(key, printed.toByteArray());
  }

  private void repeat(String key, @Nullable LatticeWriter lattices) {
    byte[] encoded = journal.get(key + LATTICE);
    if (lattices != null && encoded != null) {
      lattices.add(text(key + LATTICE_ID), encoded);
    }
    String lines = text(key);
    if (!lines.isEmpty()) {
      console.println(lines.substring(0, lines.length() - 1));
    }
  }

  private String text(String key) {
    return new String(Objects.requireNonNullElse(journal.get(key), new byte[0]), UTF_8);
  }
}
