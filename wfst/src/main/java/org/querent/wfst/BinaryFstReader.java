package org.querent.wfst;

import static org.querent.wfst.HeapFst.ARC_INTS;
import static org.querent.wfst.MappedFst.ARC_BYTES;
import static org.querent.wfst.MappedFst.STATE_BYTES;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.MappedFile;
import org.querent.wfst.internal.OpenFstHeader;

/**
 * Reads OpenFst's binary files. After the header and the symbol tables, a vector file has for each
 * state its final weight, a 64-bit count and that many arcs. A const file has the tables of {@link
 * MappedFst}, each padded to a multiple of 16 bytes from the file's start if it is aligned.
 *
 * <p>Memory is taken only for data that has arrived, or that the size of the file vouches for.
 */
final class BinaryFstReader {
  static final int SYMBOLS_MAGIC = 0x7eb2fb74;
  static final int ALIGNMENT = 16;

  /** Const files of this version are aligned without saying so in their flags. */
  static final int ALIGNED_VERSION = 1;

  private static final int BUFFER = 1 << 16;
  private static final int VECTOR_STATE_BYTES = Float.BYTES + Long.BYTES;

  private final Path path;
  private final InputStream in;
  private final OpenFstHeader header;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).order(ByteOrder.LITTLE_ENDIAN);

  /** The size of the file if it is an ordinary one without compression, else 0. */
  private final long plainSize;

  private long fetched;
  private int[] arcs = new int[0];
  private int arcCount;

  BinaryFstReader(Path path, InputStream in) throws IOException {
    this.path = path;
    this.in = in;
    this.header = OpenFstHeader.read(in);
    this.plainSize = plainSize(path);
    this.fetched = header.byteCount();
    buffer.limit(0);
  }

  OpenFstFile read() throws IOException {
    Semiring semiring =
        switch (header.arcType()) {
          case "standard" -> Semiring.TROPICAL;
          case "log" -> Semiring.LOG;
          default ->
              throw error("its arcs are of type '" + header.arcType() + "', not standard or log");
        };
    boolean vector = header.fstType().equals("vector");
    if (!vector && !header.fstType().equals("const")) {
      throw error(
          "its layout is '" + header.fstType() + "'; convert it with fstconvert --fst_type=const");
    }
    if (header.version() != OpenFstHeader.VERSION
        && (vector || header.version() != ALIGNED_VERSION)) {
      throw error("version " + header.version() + " of OpenFst's format is unknown");
    }
    checkCount(header.stateCount(), vector ? -1 : 0, "states");
    SymbolTable inputs = header.has(OpenFstHeader.HAS_INPUT_SYMBOLS) ? readSymbols() : null;
    SymbolTable outputs = header.has(OpenFstHeader.HAS_OUTPUT_SYMBOLS) ? readSymbols() : null;
    Fst fst = vector ? readVector() : readConst();
    check(fst);
    return new OpenFstFile(fst, semiring, inputs, outputs);
  }

  private static long plainSize(Path path) throws IOException {
    if (Inputs.isStandard(path) || !Files.isRegularFile(path)) {
      return 0;
    }
    try (InputStream raw = Files.newInputStream(path)) {
      return OpenFstHeader.matches(raw.readNBytes(Integer.BYTES)) ? Files.size(path) : 0;
    }
  }

  private SymbolTable readSymbols() throws IOException {
    if (need(Integer.BYTES).getInt() != SYMBOLS_MAGIC) {
      throw error("the header promises a symbol table, but none follows");
    }
    readString(); // The table's name.
    need(2 * Long.BYTES).getLong(); // The next free id.
    long size = buffer.getLong();
    checkCount(size, 0, "symbols");
    SymbolTable table = new SymbolTable();
    for (long i = 0; i < size; i++) {
      try {
        table.add(readString(), need(Long.BYTES).getLong());
      } catch (IllegalArgumentException e) {
        throw error("in a symbol table, " + e.getMessage());
      }
    }
    return table;
  }

  private String readString() throws IOException {
    int length = need(Integer.BYTES).getInt();
    if (length < 0 || length > BUFFER) {
      throw error("a symbol table is damaged: a symbol of " + length + " bytes");
    }
    byte[] bytes = new byte[length];
    need(length).get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private Fst readVector() throws IOException {
    long states = header.stateCount();
    long arcBytes = plainSize - position() - Math.max(states, 0) * VECTOR_STATE_BYTES;
    int sure = 0;
    if (states >= 0 && arcBytes >= 0) {
      arcs = new int[(int) Math.min(arcBytes / ARC_BYTES, FstBuilder.MAX_ARCS) * ARC_INTS];
      sure = (int) states;
    }
    FloatArrayList finalWeights = new FloatArrayList(sure);
    IntArrayList firstArcs = new IntArrayList(sure + 1);
    firstArcs.add(0);
    while (states < 0 ? has(1) : finalWeights.size() < states) {
      finalWeights.add(need(VECTOR_STATE_BYTES).getFloat());
      readArcs(buffer.getLong());
      firstArcs.add(arcCount);
    }
    return onHeap(finalWeights, firstArcs);
  }

  private Fst readConst() throws IOException {
    checkCount(header.arcCount(), 0, "arcs");
    int states = (int) header.stateCount();
    long stateTable = aligned(position());
    long arcTable = aligned(stateTable + states * STATE_BYTES);
    if (plainSize > 0) {
      if (arcTable + header.arcCount() * ARC_BYTES > plainSize) {
        throw cutShort(plainSize);
      }
      MappedFile file = MappedFile.open(path);
      return new MappedFst(
          (int) header.start(), states, (int) header.arcCount(), file, stateTable, arcTable);
    }
    skipTo(stateTable);
    FloatArrayList finalWeights = new FloatArrayList();
    IntArrayList firstArcs = IntArrayList.of(0);
    for (int s = 0; s < states; s++) {
      finalWeights.add(need((int) STATE_BYTES).getFloat());
      int first = buffer.getInt();
      if (first != firstArcs.getInt(s)) {
        throw damagedStateTable(s);
      }
      firstArcs.add(first + buffer.getInt());
      buffer.getLong(); // The counts of epsilons.
    }
    skipTo(arcTable);
    readArcs(header.arcCount());
    if (firstArcs.getInt(states) != arcCount) {
      throw damagedStateTable(states - 1);
    }
    return onHeap(finalWeights, firstArcs);
  }

  private Fst onHeap(FloatArrayList finalWeights, IntArrayList firstArcs) {
    finalWeights.trim();
    firstArcs.trim();
    int[] exact =
        arcs.length == arcCount * ARC_INTS ? arcs : Arrays.copyOf(arcs, arcCount * ARC_INTS);
    return new HeapFst((int) header.start(), finalWeights.elements(), firstArcs.elements(), exact);
  }

  private void readArcs(long count) throws IOException {
    checkCount(count, 0, "arcs");
    for (long i = 0; i < count; i++) {
      need((int) ARC_BYTES);
      int at = arcCount * ARC_INTS;
      if (at == arcs.length) {
        if (arcCount == FstBuilder.MAX_ARCS) {
          throw error("too many arcs for the heap; store it uncompressed with --fst_type=const");
        }
        arcs = Arrays.copyOf(arcs, Math.min(2 * arcCount + 64, FstBuilder.MAX_ARCS) * ARC_INTS);
      }
      for (int field = 0; field < ARC_INTS; field++) {
        arcs[at + field] = buffer.getInt();
      }
      arcCount++;
    }
  }

  /** One pass, after which no user of the transducer can index out of bounds. */
  private void check(Fst fst) {
    int states = fst.stateCount();
    if (header.start() < Fst.NO_STATE || header.start() >= states) {
      throw error("the start state " + header.start() + " is not among its " + states + " states");
    }
    int arc = 0;
    for (int s = 0; s < states; s++) {
      int end = fst.endArc(s);
      if (fst.firstArc(s) != arc || end < arc || end > fst.arcCount()) {
        throw damagedStateTable(s);
      }
      String fault =
          Semiring.isWeight(fst.finalWeight(s))
              ? null
              : "the final weight is " + fst.finalWeight(s);
      for (; arc < end && fault == null; arc++) {
        fault = faultOf(fst, arc);
      }
      if (fault != null) {
        throw new QuerentException(Inputs.name(path), "state " + s, fault);
      }
    }
    if (arc != fst.arcCount()) {
      throw damagedStateTable(states - 1);
    }
  }

  private static @Nullable String faultOf(Fst fst, int arc) {
    if (Integer.compareUnsigned(fst.target(arc), fst.stateCount()) >= 0) {
      return "an arc leads to state " + fst.target(arc) + ", which does not exist";
    }
    if ((fst.input(arc) | fst.output(arc)) < 0) {
      return "an arc has a negative label";
    }
    return Semiring.isWeight(fst.weight(arc)) ? null : "an arc's weight is " + fst.weight(arc);
  }

  private void checkCount(long count, int least, String things) {
    if (count < least || count > Integer.MAX_VALUE - 16) {
      throw new QuerentException(
          Inputs.name(path),
          "byte " + position(),
          "the file is damaged or too large: it claims " + count + " " + things);
    }
  }

  private long aligned(long offset) {
    boolean aligned = header.has(OpenFstHeader.IS_ALIGNED) || header.version() == ALIGNED_VERSION;
    return aligned ? (offset + ALIGNMENT - 1) & -ALIGNMENT : offset;
  }

  private void skipTo(long offset) throws IOException {
    int count = (int) (offset - position());
    need(count).position(buffer.position() + count);
  }

  private long position() {
    return fetched - buffer.remaining();
  }

  private ByteBuffer need(int bytes) throws IOException {
    if (!has(bytes)) {
      throw cutShort(fetched);
    }
    return buffer;
  }

  private boolean has(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      int count = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      fetched += count;
      buffer.limit(buffer.position() + count).position(0);
    }
    return buffer.remaining() >= bytes;
  }

  private QuerentException cutShort(long size) {
    return new QuerentException(Inputs.name(path), "byte " + size, "the file is cut short");
  }

  private QuerentException damagedStateTable(int state) {
    return error("the table of states is damaged at state " + Math.max(state, 0));
  }

  private QuerentException error(String cause) {
    return new QuerentException(Inputs.name(path), cause);
  }
}
