package org.querent.acoustic.internal.sphinx;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.querent.acoustic.internal.gaussian.TiedMixtures;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.BinaryOutput;
import org.querent.io.internal.Cache;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;

/**
 * What scoring needs of a model's two largest files, the mdef and the mixture weights. It is kept
 * in the cache, so that a start parses neither. The body of that file:
 *
 * <pre>
 * int32    senones, streams, densities, and the base phone of silence or -1
 * float32  the log of the weight that code 1 stands for
 * int32    the base phone of each senone
 * uint8    weight codes, by stream, density and senone
 * </pre>
 */
final class Senones implements TiedMixtures.Weights {
  private static final Container FORMAT = new Container("QRNTSENS", 1, "Querent senone table");

  final int streams;
  final int densities;
  final int[] basePhones;
  private final int silence;
  private final float logStep;
  private final ByteBuffer codes;

  private Senones(Path entry) {
    MappedFile file = FORMAT.open(entry);
    Container.verify(file);
    ByteBuffer in = file.slice(Container.BODY, (int) file.size() - Container.BODY);
    basePhones = new int[in.getInt()];
    streams = in.getInt();
    densities = in.getInt();
    silence = in.getInt();
    logStep = in.getFloat();
    in.asIntBuffer().get(basePhones);
    codes = in.position(in.position() + basePhones.length * Integer.BYTES).slice();
  }

  static Senones load(Path folder, Cache cache, Progress progress) {
    Path exact = folder.resolve("mixture_weights");
    Path weights = Files.exists(exact) ? exact : folder.resolve("sendump");
    if (!Files.exists(weights)) {
      throw new QuerentException(folder, "the model has neither mixture_weights nor sendump");
    }
    String sources = cache.fingerprint(folder.resolve("mdef")) + cache.fingerprint(weights);
    return cache.open(
        "senones-" + Cache.fingerprint(FORMAT.version() + sources),
        entry -> FORMAT.write(entry, out -> write(folder, weights, out)),
        Senones::new,
        progress);
  }

  private static void write(Path folder, Path file, BinaryOutput out) throws IOException {
    ModelDefinition definition = ModelDefinition.read(folder);
    MixtureWeights weights = MixtureWeights.read(file, definition.senoneCount());
    out.writeInt(definition.senoneCount());
    out.writeInt(weights.streams());
    out.writeInt(weights.densities());
    out.writeInt(definition.silence());
    out.writeFloat((float) weights.logStep());
    int[] basePhones = new int[definition.senoneCount()];
    // If phones share a senone, the first of them owns it.
    for (int hmm = definition.hmmCount() - 1; hmm >= 0; hmm--) {
      for (int senone : definition.senones(hmm)) {
        basePhones[senone] = definition.basePhone(hmm);
      }
    }
    for (int phone : basePhones) {
      out.writeInt(phone);
    }
    out.write(weights.codes());
  }

  int[] silenceSenones() {
    int[] found = new int[basePhones.length];
    int count = 0;
    for (int senone = 0; senone < basePhones.length; senone++) {
      if (basePhones[senone] == silence) {
        found[count++] = senone;
      }
    }
    return Arrays.copyOf(found, count);
  }

  @Override
  public double logStep() {
    return logStep;
  }

  @Override
  public void read(int stream, int density, byte[] out) {
    codes.get((stream * densities + density) * basePhones.length, out);
  }
}
