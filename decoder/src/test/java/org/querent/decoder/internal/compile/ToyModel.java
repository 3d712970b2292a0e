package org.querent.decoder.internal.compile;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A random Sphinx model of three phones, silence and a noise. Senones are tied at random, across
 * phones too. An HMM has three states; some may skip one, and some states have no self-loop.
 */
final class ToyModel {
  static final List<String> PHONES = List.of("A", "B", "C", "SIL", "+NSN+");
  static final int SENONES = 4;

  private final Map<String, int[]> senones = new HashMap<>();
  private final float[][][] probabilities = new float[PHONES.size()][3][4];

  ToyModel(Random random, Path folder) throws IOException {
    StringBuilder rows = new StringBuilder();
    PHONES.forEach(phone -> addRow(rows, phone, phone + " - - -", random));
    for (String phone : PHONES.subList(0, 3)) {
      for (String left : PHONES.subList(0, 4)) {
        for (String right : PHONES.subList(0, 4)) {
          for (String position : List.of("b", "e", "i", "s")) {
            addRow(rows, phone, String.join(" ", phone, left, right, position), random);
          }
        }
      }
    }
    String header =
        "0.3\n5 n_base\n192 n_tri\n788 n_state_map\n4 n_tied_state\n4 n_tied_ci_state\n5 n_tied_tmat\n";
    Files.writeString(folder.resolve("mdef"), header + rows);
    Files.writeString(folder.resolve("noisedict"), "<s> SIL\n<sil> SIL\n[NOISE] +NSN+\n[UM] A B\n");

    ByteBuffer file = ByteBuffer.allocate(10 + 5 * 4 + 60 * 4);
    file.put("s3\nendhdr\n".getBytes(StandardCharsets.US_ASCII)).putInt(0x11223344);
    file.putInt(PHONES.size()).putInt(3).putInt(4).putInt(60);
    for (float[][] matrix : probabilities) {
      for (int from = 0; from < 3; from++) {
        matrix[from][from] = random.nextInt(4) / 8f;
        float skip = from < 2 && random.nextBoolean() ? 0.25f : 0;
        matrix[from][Math.min(from + 2, 3)] = skip;
        matrix[from][from + 1] = 1 - skip - matrix[from][from];
        for (float probability : matrix[from]) {
          file.putFloat(probability);
        }
      }
    }
    Files.write(folder.resolve("transition_matrices"), file.array());
  }

  /** The senones of a triphone; a filler has no context. */
  int[] senones(String phone, String left, String right, String position) {
    return senones.get(
        isFiller(phone)
            ? phone + " - - -"
            : String.join(
                " ",
                phone,
                isFiller(left) ? "SIL" : left,
                isFiller(right) ? "SIL" : right,
                position));
  }

  double cost(String phone, int from, int to) {
    return -Math.log(probabilities[PHONES.indexOf(phone)][from][to]);
  }

  private static boolean isFiller(String phone) {
    return PHONES.indexOf(phone) >= 3;
  }

  private void addRow(StringBuilder rows, String phone, String key, Random random) {
    int[] ids = random.ints(3, 0, SENONES).toArray();
    senones.put(key, ids);
    rows.append(key + (isFiller(phone) ? " filler " : " n/a ") + PHONES.indexOf(phone));
    rows.append(" " + ids[0] + " " + ids[1] + " " + ids[2] + " N\n");
  }
}
