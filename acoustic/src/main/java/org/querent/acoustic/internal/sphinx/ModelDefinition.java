package org.querent.acoustic.internal.sphinx;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.querent.io.QuerentException;

/**
 * A Sphinx mdef file: which HMM models a phone in its context. Base phones count from 0. Triphones
 * that share their senones and transition matrix share one HMM; senones are the columns of the
 * scores. It is immutable once read.
 */
public final class ModelDefinition {
  /** The binary format keeps a phone in a byte, and a senone in 16 bits. */
  private static final int MAX_PHONES = 255;

  private static final int MAX_SENONES = 1 << 16;
  private static final int POSITIONS = 4;

  private final Path source;
  private final int phoneCount;
  private final int senoneCount;
  private final int matrixCount;
  private final List<String> names = new ArrayList<>();
  private final boolean[] filler;
  private final List<Hmm> hmms = new ArrayList<>();
  private final Map<Hmm, Integer> hmmIds = new HashMap<>();

  /** By position, base and left phone, then by right phone: the HMM plus one, or 0 for none. */
  private final int[][] triphones;

  private int silence = -1;

  private record Hmm(int base, int matrix, int[] senones) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Hmm hmm
          && base == hmm.base
          && matrix == hmm.matrix
          && Arrays.equals(senones, hmm.senones);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(senones);
    }
  }

  ModelDefinition(Path source, int phoneCount, int senoneCount, int matrixCount) {
    this.source = source;
    check(phoneCount > 0 && phoneCount <= MAX_PHONES, "it cannot have " + phoneCount + " phones");
    check(
        senoneCount > 0 && senoneCount <= MAX_SENONES,
        "it cannot have " + senoneCount + " senones");
    this.phoneCount = phoneCount;
    this.senoneCount = senoneCount;
    this.matrixCount = matrixCount;
    this.filler = new boolean[phoneCount];
    this.triphones = new int[POSITIONS * phoneCount * phoneCount][];
  }

  /** Reads the file {@code mdef} of a model folder, text or binary. */
  public static ModelDefinition read(Path folder) {
    return MdefReader.read(folder.resolve("mdef"));
  }

  /** The names of the base phones, by id. */
  public List<String> phones() {
    return List.copyOf(names);
  }

  /** The id of a base phone, or -1. */
  public int phone(String name) {
    return names.indexOf(name);
  }

  /** The id of SIL, or -1. */
  public int silence() {
    return silence;
  }

  /** Whether a base phone is silence or a noise. */
  public boolean isFiller(int phone) {
    return filler[phone];
  }

  public int senoneCount() {
    return senoneCount;
  }

  public int matrixCount() {
    return matrixCount;
  }

  /** The number of distinct HMMs. HMM {@code p} is that of base phone {@code p} without context. */
  public int hmmCount() {
    return hmms.size();
  }

  /** The senones of an HMM's emitting states, in order. */
  public int[] senones(int hmm) {
    return hmms.get(hmm).senones().clone();
  }

  /** An HMM's index in the {@link TransitionMatrices}. */
  public int matrix(int hmm) {
    return hmms.get(hmm).matrix();
  }

  /** The base phone that an HMM models. */
  public int basePhone(int hmm) {
    return hmms.get(hmm).base();
  }

  /**
   * The HMM of a phone between two others, as PocketSphinx picks it. A filler counts as silence in
   * a context. A missing triphone is sought at the other word positions, then with silence across
   * the word's edges, and last the base phone stands in. A negative context gives the base phone.
   */
  public int hmm(int base, int left, int right, WordPosition position) {
    if (left < 0 || right < 0) {
      return base;
    }
    int before = filler[left] && silence >= 0 ? silence : left;
    int after = filler[right] && silence >= 0 ? silence : right;
    int hmm = atAnyPosition(base, before, after, position.code());
    if (hmm == 0 && silence >= 0) {
      boolean single = position == WordPosition.SINGLE;
      before = single || position == WordPosition.BEGIN ? silence : before;
      after = single || position == WordPosition.END ? silence : after;
      hmm = atAnyPosition(base, before, after, position.code());
    }
    return hmm == 0 ? base : hmm - 1;
  }

  private int atAnyPosition(int base, int left, int right, int preferred) {
    int hmm = at(base, left, right, preferred);
    for (int position = 0; hmm == 0 && position < POSITIONS; position++) {
      hmm = at(base, left, right, position);
    }
    return hmm;
  }

  private int at(int base, int left, int right, int position) {
    int[] row = triphones[(position * phoneCount + base) * phoneCount + left];
    return row == null ? 0 : row[right];
  }

  void addPhone(String name, boolean isFiller, int matrix, int[] senones) {
    check(!names.contains(name), "the phone " + name + " is defined twice");
    int phone = names.size();
    names.add(name);
    filler[phone] = isFiller;
    silence = name.equals("SIL") ? phone : silence;
    intern(new Hmm(phone, matrix, senones));
  }

  void addTriphone(int base, int left, int right, int position, int matrix, int[] senones) {
    check(
        Math.max(base, Math.max(left, right)) < phoneCount && position < POSITIONS,
        "a triphone has an unknown phone or word position");
    int row = (position * phoneCount + base) * phoneCount + left;
    if (triphones[row] == null) {
      triphones[row] = new int[phoneCount];
    }
    triphones[row][right] = intern(new Hmm(base, matrix, senones)) + 1;
  }

  private int intern(Hmm hmm) {
    Integer known = hmmIds.putIfAbsent(hmm, hmms.size());
    if (known != null) {
      return known;
    }
    check(hmm.matrix() >= 0 && hmm.matrix() < matrixCount, "a transition matrix is out of range");
    check(hmm.senones().length > 0, "a phone has no states");
    for (int senone : hmm.senones()) {
      check(senone >= 0 && senone < senoneCount, "a senone is out of range");
    }
    hmms.add(hmm);
    return hmms.size() - 1;
  }

  private void check(boolean sound, String cause) {
    if (!sound) {
      throw new QuerentException(source, cause);
    }
  }
}
