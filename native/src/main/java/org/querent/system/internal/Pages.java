package org.querent.system.internal;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.MappedByteBuffer;
import java.util.function.BiConsumer;

/**
 * Tells a POSIX system how to treat the pages of a mapped file. A buffer must begin at the start of
 * a page. Each call throws an {@link IOException} with the reason if the system will not comply.
 */
public final class Pages {
  /** The same on Linux, macOS and the BSDs. */
  private static final int MADV_RANDOM = 1;

  /** Linux only; the second needs version 5.14. */
  private static final int MADV_HUGEPAGE = 14;

  private static final int MADV_POPULATE_READ = 22;

  private static final int PAST_READ_AHEAD = 1 << 22;

  private Pages() {}

  /** The calls of the C library. A {@code size_t} is as wide as a C long on these systems. */
  interface Posix extends Library {
    int madvise(Pointer address, NativeLong length, int advice) throws LastErrorException;

    int mlock(Pointer address, NativeLong length) throws LastErrorException;
  }

  private static final class Loaded {
    static final Posix POSIX = Native.load(Platform.C_LIBRARY_NAME, Posix.class);
  }

  /** Reads most of what is not cached yet into huge pages, where the system can. */
  public static void populateHuge(MappedByteBuffer pages) throws IOException {
    if (Platform.isLinux()) {
      call(pages, (address, length) -> Loaded.POSIX.madvise(address, length, MADV_HUGEPAGE));
      // Reading a header leaves a mark a little further on. A fault there would take up that
      // read-ahead again, and carry it through the whole file in small pages.
      int start = pages.capacity() > PAST_READ_AHEAD ? PAST_READ_AHEAD : 0;
      call(
          pages.slice(start, pages.capacity() - start),
          (address, length) -> Loaded.POSIX.madvise(address, length, MADV_POPULATE_READ));
    }
  }

  /** Stops the system from reading ahead of each page that is touched. */
  public static void adviseRandom(MappedByteBuffer pages) throws IOException {
    call(pages, (address, length) -> Loaded.POSIX.madvise(address, length, MADV_RANDOM));
  }

  /** Brings the pages in, and keeps them in memory for as long as they are mapped. */
  public static void lock(MappedByteBuffer pages) throws IOException {
    call(pages, (address, length) -> Loaded.POSIX.mlock(address, length));
  }

  private static void call(MappedByteBuffer pages, BiConsumer<Pointer, NativeLong> function)
      throws IOException {
    if (pages.capacity() == 0) {
      return;
    }
    try {
      function.accept(Native.getDirectBufferPointer(pages), new NativeLong(pages.capacity()));
    } catch (LastErrorException e) {
      throw new IOException(e.getMessage(), e);
    } catch (LinkageError e) {
      throw new IOException("the call is not available on this system", e);
    } finally {
      Reference.reachabilityFence(pages);
    }
  }
}
