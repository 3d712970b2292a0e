package org.querent.system.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model inside the user's KenLM, reached through the C interface of {@code querent_kenlm.cc},
 * which says what each call does. Threads may share it. It is freed when it is collected.
 */
public final class KenLmBridge {
  private static final int INTERFACE_VERSION = 1;
  private static final Cleaner CLEANER = Cleaner.create();
  private static @Nullable Path bound;

  private final long handle;

  /** Bound directly, which is many times faster than a proxy but allows one library a process. */
  private static final class C {
    static native int version();

    static native long load(String path, byte[] error, int capacity);

    static native void unload(long model);

    static native int order(long model);

    static native int size(long model);

    static native int id(long model, byte[] word, int length);

    static native String word(long model, int id);

    static native long score(long model, long[] state, int word);
  }

  private KenLmBridge(long handle) {
    this.handle = handle;
  }

  /** Loads {@code model} with the bridge that is compiled in {@code library}. */
  public static KenLmBridge open(Path library, Path model) throws IOException {
    bind(library.toAbsolutePath());
    byte[] error = new byte[1024];
    long handle = C.load(model.toString(), error, error.length);
    if (handle == 0) {
      throw new IOException("libkenlm: " + Native.toString(error, UTF_8.name()));
    }
    KenLmBridge bridge = new KenLmBridge(handle);
    CLEANER.register(bridge, () -> C.unload(handle));
    return bridge;
  }

  private static synchronized void bind(Path library) throws IOException {
    if (bound == null) {
      FunctionMapper names = (unused, method) -> "querent_kenlm_" + method.getName();
      Map<String, Object> options =
          Map.of(Library.OPTION_FUNCTION_MAPPER, names, Library.OPTION_STRING_ENCODING, "UTF-8");
      try {
        Native.register(C.class, NativeLibrary.getInstance(library.toString(), options));
      } catch (LinkageError e) {
        String reason = String.join(" ", String.valueOf(e.getMessage()).lines().limit(2).toList());
        throw new IOException("cannot use the KenLM bridge " + library + ": " + reason, e);
      }
      if (C.version() != INTERFACE_VERSION) {
        throw new IOException(library + " is for another version of Querent; compile it again");
      }
      bound = library;
    } else if (!bound.equals(library)) {
      throw new IOException("the KenLM bridge " + bound + " is in use already");
    }
  }

  public int order() {
    return (int) alive(C.order(handle));
  }

  /** The number of words. */
  public int size() {
    return (int) alive(C.size(handle));
  }

  /** The id of a word, or 0 if the model lacks it. */
  public int id(String word) {
    byte[] bytes = word.getBytes(UTF_8);
    return (int) alive(C.id(handle, bytes, bytes.length));
  }

  /** The word of an id, which must be below {@link #size}. */
  public String word(int id) {
    try {
      return C.word(handle, id);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /**
   * Scores a word and advances {@code state}, which has a slot for each order but one.
   *
   * @return the bits of the log10 probability above the 32 bits of the matched length
   */
  public long score(long[] state, int word) {
    return alive(C.score(handle, state, word));
  }

  /** Keeps the model from being freed during the call that gave {@code result}. */
  private long alive(long result) {
    try {
      return result;
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
