package org.querent.acoustic.internal.sphinx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.querent.io.QuerentException;

/**
 * The mixture weights of a Sphinx model, in a byte each.
 *
 * @param logStep the natural log of the weight that code 1 stands for
 * @param codes by stream, density and senone
 */
record MixtureWeights(int streams, int densities, double logStep, byte[] codes) {
  /** The codes span the range down to PocketSphinx's floor. */
  private static final double OWN_STEP = Math.log(1e-7) / 255;

  /** A sendump holds logarithms to the base 1.0001, without their lowest ten bits. */
  private static final double SENDUMP_STEP = -1024 * Math.log(1.0001);

  private static final int CLUSTERS = 16;

  /** Reads a file named mixture_weights or sendump. */
  static MixtureWeights read(Path file, int senones) {
    return file.endsWith("sendump")
        ? BinaryFile.parse(file, in -> fromDump(file, in, senones))
        : BinaryFile.parseArray(file, in -> fromCounts(file, in, senones));
  }

  /** Counts by senone, stream and density. */
  private static MixtureWeights fromCounts(Path file, ByteBuffer in, int senones) {
    checkSenones(file, in.getInt(), senones);
    int streams = in.getInt();
    int densities = in.getInt();
    float[] counts = BinaryFile.floats(file, in, senones, streams, densities);
    byte[] codes = new byte[counts.length];
    for (int mixture = 0; mixture < senones * streams; mixture++) {
      double total = Double.MIN_NORMAL;
      for (int i = 0; i < densities; i++) {
        total += Math.max(counts[mixture * densities + i], 0);
      }
      for (int i = 0; i < densities; i++) {
        double steps = Math.log(Math.max(counts[mixture * densities + i], 0) / total) / OWN_STEP;
        codes[(mixture % streams * densities + i) * senones + mixture / streams] =
            (byte) Math.min(255, Math.round(steps));
      }
    }
    return new MixtureWeights(streams, densities, OWN_STEP, codes);
  }

  /**
   * Strings with their lengths up to an empty one, some of which give counts. Then come either the
   * numbers of densities and senones, or 16 codes that each weight picks from with four bits.
   */
  private static MixtureWeights fromDump(Path file, ByteBuffer in, int senones) {
    in.order(in.getShort(0) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    Map<String, Integer> counts = new HashMap<>();
    for (int length = in.getInt(); length != 0; length = in.getInt()) {
      BinaryFile.skip(in, length);
      String line = BinaryFile.text(in, in.position() - length, length);
      String[] fields = line.trim().split(" ");
      if (fields.length == 2 && fields[1].matches("[0-9]{1,9}")) {
        counts.put(fields[0], Integer.parseInt(fields[1]));
      }
    }
    boolean clustered = counts.getOrDefault("cluster_count", 0) != 0;
    int densities = clustered ? counts.getOrDefault("mixture_count", 0) : in.getInt();
    checkSenones(
        file, clustered ? counts.getOrDefault("model_count", senones) : in.getInt(), senones);
    byte[] clusters = new byte[clustered ? CLUSTERS : 0];
    in.get(clusters);
    boolean packed = clustered && counts.getOrDefault("cluster_bits", 8) == 4;
    int rowBytes = packed ? (senones + 1) / 2 : senones;
    int rows = in.remaining() / rowBytes;
    int streams = counts.getOrDefault("feature_count", rows / Math.max(densities, 1));
    if (streams <= 0 || densities <= 0 || rows != (long) streams * densities) {
      throw new QuerentException(file, "the file is cut short or damaged");
    }
    byte[] codes = new byte[rows * senones];
    for (int row = 0; row < rows; row++) {
      for (int senone = 0; senone < senones; senone++) {
        byte stored = in.get(in.position() + row * rowBytes + (packed ? senone / 2 : senone));
        int cluster = (packed && senone % 2 == 1 ? stored >> 4 : stored) & (CLUSTERS - 1);
        codes[row * senones + senone] = clustered ? clusters[cluster] : stored;
      }
    }
    return new MixtureWeights(streams, densities, SENDUMP_STEP, codes);
  }

  private static void checkSenones(Path file, int found, int senones) {
    if (found != senones) {
      throw new QuerentException(file, "it has " + found + " senones, and mdef has " + senones);
    }
  }
}
