package org.querent.spark.internal.train;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.fs.Path;
import org.querent.io.internal.IoErrors;
import org.querent.lm.internal.arpa.ArpaText;
import org.querent.spark.internal.Staging;
import org.querent.spark.internal.Storage;
import org.querent.train.internal.smooth.Smoother;

/**
 * An ARPA file that many tasks write: each its share of every section, and then one copies their
 * bytes together. That works for gzip too, whose members may follow each other.
 */
record ArpaParts(Storage storage, Staging staging, boolean gzip) implements Serializable {
  private static final int BUFFER = 1 << 16;

  /**
   * What one task wrote: a file in its folder for each length.
   *
   * @param counts the n-grams of each length from 1
   */
  record Part(Path folder, long[] counts) implements Serializable {}

  static List<Long> counts(List<Part> parts) {
    return IntStream.range(0, parts.get(0).counts().length)
        .mapToObj(i -> parts.stream().mapToLong(part -> part.counts()[i]).sum())
        .toList();
  }

  /** Writes a partition of the rows that {@link Interpolation} reads. */
  Part write(Iterator<byte[]> sorted, Statistics statistics, List<String> words) {
    int order = statistics.order();
    Part part = new Part(staging.attempt(), new long[order]);
    ArpaText text = new ArpaText(words);
    List<OutputStream> sections = new ArrayList<>();
    try {
      for (int length = 1; length <= order; length++) {
        sections.add(packed(storage.create(section(part, length))));
      }
      Interpolation walk = new Interpolation(statistics);
      int[] ngram = new int[order];
      while (sorted.hasNext()) {
        if (walk.take(sorted.next())) {
          int length = walk.ngram.length;
          for (int i = 0; i < length; i++) {
            ngram[i] = walk.ngram.words[length - 1 - i];
          }
          float backoff = length < order ? Smoother.log10(walk.backoff()) : 0;
          text.line(ngram, length, Math.min(0, Smoother.log10(walk.probability())), backoff);
          text.moveTo(sections.get(length - 1));
          part.counts()[length - 1]++;
        }
      }
      for (OutputStream section : sections) {
        section.close();
      }
      return part;
    } catch (IOException e) {
      throw IoErrors.of(Storage.name(part.folder()), e);
    } finally {
      sections.forEach(IOUtils::closeQuietly);
    }
  }

  /** Makes the whole file, in a task. */
  Path join(List<Part> parts) {
    Path whole = staging.attempt();
    ArpaText text = new ArpaText(List.of());
    try (OutputStream out = storage.create(whole)) {
      List<Long> counts = counts(parts);
      text.header(counts);
      for (int length = 1; length <= counts.size(); length++) {
        text.section(length);
        put(text, out);
        for (Part part : parts) {
          try (InputStream in = storage.open(section(part, length))) {
            IOUtils.copy(in, out, BUFFER);
          }
        }
      }
      text.end();
      put(text, out);
    } catch (IOException e) {
      throw IoErrors.of(Storage.name(whole), e);
    }
    return whole;
  }

  private void put(ArpaText text, OutputStream out) throws IOException {
    try (OutputStream member = packed(CloseShieldOutputStream.wrap(out))) {
      text.moveTo(member);
    }
  }

  private OutputStream packed(OutputStream out) throws IOException {
    return new BufferedOutputStream(gzip ? new GZIPOutputStream(out, BUFFER) : out, BUFFER);
  }

  private static Path section(Part part, int length) {
    return new Path(part.folder(), length + "-grams");
  }
}
