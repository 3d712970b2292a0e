package org.querent.acoustic.internal.audio;

import com.jcraft.jogg.Buffer;
import com.jcraft.jogg.Packet;

/**
 * Checks the sizes in a Vorbis setup header, laid out as in section 4.2.4 of the specification.
 * JOrbis trusts them, so a few wrong bits could make it fill the heap or never return.
 */
final class VorbisSetup {
  private static final int SETUP = 5;
  private static final int MAX_ENTRIES = 1 << 16;
  private static final int MAX_DIMENSIONS = 16;

  /** For all codebooks and residues together; encoders need a tenth of it. */
  private static final int MAX_TABLE_VALUES = 1 << 22;

  private static final int MAX_RESIDUE = 1 << 20;

  private final Buffer bits = new Buffer();
  private boolean sane = true;
  private double tableValues;

  private VorbisSetup(Packet packet) {
    bits.readinit(packet.packet_base, packet.packet, packet.bytes);
  }

  static boolean isSane(Packet packet) {
    return new VorbisSetup(packet).check();
  }

  private boolean check() {
    sane = read(8) == SETUP;
    bits.adv(Byte.SIZE * "vorbis".length());
    int[] dimensions = new int[read(8) + 1];
    for (int book = 0; sane && book < dimensions.length; book++) {
      dimensions[book] = codebook();
    }
    bits.adv(16 * (read(6) + 1));
    for (int floors = read(6) + 1; sane && floors > 0; floors--) {
      floor();
    }
    for (int residues = read(6) + 1; sane && residues > 0; residues--) {
      residue(dimensions);
    }
    return sane && tableValues <= MAX_TABLE_VALUES;
  }

  /** Returns its dimensions. */
  private int codebook() {
    bits.adv(24);
    int dimensions = read(16);
    int entries = read(24);
    if (dimensions < 1 || dimensions > MAX_DIMENSIONS || entries < 1 || entries > MAX_ENTRIES) {
      sane = false;
      return 0;
    }
    tableValues += (double) entries * (dimensions + 4);
    if (read(1) == 0) {
      boolean sparse = read(1) == 1;
      for (int entry = 0; sane && entry < entries; entry++) {
        bits.adv(!sparse || read(1) == 1 ? 5 : 0);
      }
    } else {
      int length = read(5);
      for (int entry = 0; sane && entry < entries; length++) {
        entry += read(Buffer.ilog(entries - entry));
        sane &= length < Integer.SIZE;
      }
    }
    int lookup = read(4);
    if (lookup > 0) {
      bits.adv(2 * Integer.SIZE);
      int width = read(4) + 1;
      // The small term keeps an exact root from falling just below itself.
      int root = (int) (Math.pow(entries, 1.0 / dimensions) + 1e-9);
      bits.adv(1 + width * (lookup == 1 ? root : entries * dimensions));
    }
    return dimensions;
  }

  private void floor() {
    if (read(16) == 0) {
      bits.adv(8 + 16 + 16 + 6 + 8);
      bits.adv(8 * (read(4) + 1));
      return;
    }
    int[] classOf = new int[read(5)];
    int classes = 0;
    for (int partition = 0; partition < classOf.length; partition++) {
      classOf[partition] = read(4);
      classes = Math.max(classes, classOf[partition] + 1);
    }
    int[] points = new int[classes];
    for (int i = 0; i < classes; i++) {
      points[i] = read(3) + 1;
      int subclassBits = read(2);
      bits.adv((subclassBits > 0 ? 8 : 0) + (8 << subclassBits));
    }
    bits.adv(2);
    int width = read(4);
    for (int kind : classOf) {
      bits.adv(points[kind] * width);
    }
  }

  private void residue(int[] dimensions) {
    bits.adv(16);
    int begin = read(24);
    int end = read(24);
    bits.adv(24);
    int classes = read(6) + 1;
    int book = read(8);
    sane &= begin <= end && end <= MAX_RESIDUE && book < dimensions.length;
    if (sane) {
      tableValues += Math.pow(classes, dimensions[book]) * (dimensions[book] + 4);
    }
    int books = 0;
    for (int i = 0; i < classes; i++) {
      books += Integer.bitCount(read(3));
      books += read(1) == 1 ? Integer.bitCount(read(5)) : 0;
    }
    bits.adv(8 * books);
  }

  /** Past the end of the packet, this gives 0 and fails the check. */
  private int read(int width) {
    int value = bits.read(width);
    sane &= value >= 0;
    return Math.max(0, value);
  }
}
