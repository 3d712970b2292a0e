package org.querent.acoustic.internal.audio;

import com.jcraft.jogg.Packet;
import com.jcraft.jogg.Page;
import com.jcraft.jogg.StreamState;
import com.jcraft.jogg.SyncState;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** The packets of an Ogg file's first stream, and of each stream that is chained after it. */
final class OggPackets {
  private static final int READ = 1 << 12;

  /** Well above a packet of comments with a cover picture. */
  private static final int MAX_PACKET = 1 << 24;

  private final KaldiInput in;
  private final Consumer<String> doubt;
  private final SyncState pages = new SyncState();
  private final Page page = new Page();
  private final Packet packet = new Packet();
  private StreamState stream = new StreamState();
  private int serial;
  private boolean open;
  private boolean hasData;

  OggPackets(KaldiInput in, Consumer<String> doubt) {
    this.in = in;
    this.doubt = doubt;
  }

  /** The next packet, valid until the next call, or null after the last. */
  @Nullable Packet next() {
    long waiting = 0;
    while (true) {
      int status = stream.packetout(packet);
      if (status > 0) {
        return packet;
      }
      if (status < 0) {
        doubt.accept("the Ogg data is damaged: a page is lost before byte " + in.position());
      } else if (!nextPage()) {
        if (open) {
          doubt.accept("the file is cut short or damaged: its last Ogg page is missing");
        }
        return null;
      } else if ((waiting += take()) > MAX_PACKET) {
        throw new QuerentException(in.name(), "an Ogg packet has over " + MAX_PACKET + " bytes");
      }
    }
  }

  /** Passes the page on if it is of our stream, and returns the bytes that it brings. */
  private int take() {
    // Streams that run side by side all begin before the data of any.
    if (page.bos() != 0 && (!open || hasData)) {
      if (open) {
        doubt.accept("the Ogg data is damaged: a stream lacks its end at byte " + in.position());
      }
      stream = new StreamState();
      serial = page.serialno();
      stream.init(serial);
      open = true;
    }
    if (page.serialno() != serial || !open) {
      if (!open) {
        doubt.accept("the Ogg data is damaged: a stream lacks its start at byte " + in.position());
      }
      return 0;
    }
    if (stream.pagein(page) < 0) {
      throw new QuerentException(in.name(), "an Ogg page is of an unknown version");
    }
    hasData = page.bos() == 0;
    open = page.eos() == 0;
    return page.body_len;
  }

  /** Bytes between pages are skipped; a gap in the numbers of the pages tells of any loss. */
  private boolean nextPage() {
    for (int status = pages.pageout(page); status <= 0; status = pages.pageout(page)) {
      if (status == 0) {
        int at = pages.buffer(READ);
        int count = in.read(pages.data, at, READ);
        if (count < 0) {
          return false;
        }
        pages.wrote(count);
      }
    }
    return true;
  }
}
