package org.querent.acoustic.internal.sphinx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;

/** The built-in US English models. Each is copied from its jar to the cache on first use. */
public final class Bundled {
  /** Names this release of the data, for the names of cache entries that are made from it. */
  public static final String ID = "en-us-1.0.0";

  private static final String ROOT = "/edu/cmu/sphinx/models/en-us/";
  private static final List<String> MODEL_FILES =
      List.of(
          "README",
          "feat.params",
          "mdef",
          "means",
          "mixture_weights",
          "noisedict",
          "transition_matrices",
          "variances");

  private Bundled() {}

  /** The folder of the acoustic model. */
  public static Path acousticModel(Cache cache) {
    return cache.open(
        ID + "-acoustic",
        entry ->
            AtomicOutput.folder(
                entry,
                folder -> {
                  for (String name : MODEL_FILES) {
                    copy("en-us/" + name, folder.resolve(name));
                  }
                }),
        folder -> {
          MODEL_FILES.forEach(name -> present(folder.resolve(name)));
          return folder;
        },
        Progress.NONE);
  }

  /** The pronouncing dictionary, in CMU's format. */
  public static Path dictionary(Cache cache) {
    return file(cache, "cmudict-en-us.dict", ".dict");
  }

  /** The trigram LM, as a Sphinx binary trie. */
  public static Path languageModel(Cache cache) {
    return file(cache, "en-us.lm.bin", ".lm.bin");
  }

  private static Path file(Cache cache, String resource, String suffix) {
    return cache.open(
        ID + suffix,
        entry -> AtomicOutput.file(entry, path -> copy(resource, path)),
        Bundled::present,
        Progress.NONE);
  }

  private static Path present(Path file) {
    if (file.toFile().length() == 0) {
      throw new QuerentException(file, "the file is missing or empty");
    }
    return file;
  }

  private static void copy(String resource, Path target) throws IOException {
    try (InputStream in = Bundled.class.getResourceAsStream(ROOT + resource)) {
      if (in == null) {
        throw new QuerentException(
            "the built-in English model",
            "it is not on the class path; add de.sciss:sphinx4-data:1.0.0, or name another model");
      }
      try (var out = Files.newOutputStream(target)) {
        in.transferTo(out);
      }
    }
  }
}
