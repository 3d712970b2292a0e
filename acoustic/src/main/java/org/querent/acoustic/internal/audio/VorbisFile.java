package org.querent.acoustic.internal.audio;

import com.jcraft.jogg.Packet;
import com.jcraft.jorbis.Block;
import com.jcraft.jorbis.Comment;
import com.jcraft.jorbis.DspState;
import com.jcraft.jorbis.Info;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;

/** Mono or stereo Ogg Vorbis, decoded by JOrbis, and cut to the length that its last page gives. */
final class VorbisFile extends AudioFile {
  /** The first page has a header of this size, and one packet that names the codec. */
  private static final int FIRST_PACKET_AT = 28;

  private static final int CHANNELS_AT = 11;
  private static final int BLOCK_SIZES_AT = 28;
  private static final int MAX_BLOCK_BITS = 13;

  /** The places of the samples that JOrbis has ready. */
  private final float[][][] planes = new float[1][][];

  private final OggPackets packets;
  private Stream stream;

  /** One stream of a chain. */
  private static final class Stream {
    final DspState state = new DspState();
    final Block block = new Block(state);
    final int[] starts;
    boolean primed;

    /** The samples so far, counted as the pages count them. */
    long position;

    Stream(Info info) {
      state.synthesis_init(info);
      starts = new int[info.channels];
    }
  }

  VorbisFile(KaldiInput in) {
    super(in);
    String head =
        new String(in.peek(FIRST_PACKET_AT + CHANNELS_AT + 1), StandardCharsets.ISO_8859_1);
    if (head.length() > FIRST_PACKET_AT + CHANNELS_AT) {
      String first = head.substring(FIRST_PACKET_AT);
      if (!first.startsWith("\1vorbis")) {
        throw new ForeignAudio(first.startsWith("OpusHead") ? "Opus" : "Ogg that is not Vorbis");
      }
      // JOrbis misreads how channels are coupled unless their number is a power of two.
      if (first.charAt(CHANNELS_AT) > 2) {
        throw new ForeignAudio("Vorbis with more than two channels");
      }
    }
    packets = new OggPackets(in, this::doubt);
    stream = readHeaders(packets.next());
  }

  private Stream readHeaders(@Nullable Packet first) {
    Info info = new Info();
    // The comments are of no use, and JOrbis would allocate whatever sizes they claim.
    Comment none = new Comment();
    none.vendor = new byte[0];
    try {
      boolean sound =
          first != null && isIdentification(first) && info.synthesis_headerin(none, first) == 0;
      Packet setup = packets.next() == null ? null : packets.next();
      if (!sound
          || setup == null
          || !VorbisSetup.isSane(setup)
          || info.synthesis_headerin(none, setup) != 0) {
        throw error("the Vorbis header is damaged or cut short");
      }
      if (channels > 0 && (info.rate != rate || info.channels != channels)) {
        throw error("its rate or its channels change between its streams; convert it");
      }
      rate = info.rate;
      channels = info.channels;
      return new Stream(info);
    } catch (RuntimeException e) {
      throw damage(e);
    }
  }

  private static boolean isIdentification(Packet packet) {
    return packet.bytes > BLOCK_SIZES_AT
        && packet.packet_base[packet.packet] == 1
        && ((packet.packet_base[packet.packet + BLOCK_SIZES_AT] >> 4) & 15) <= MAX_BLOCK_BITS;
  }

  /** JOrbis checks few of its input's fields, so damage shows as any exception. */
  private QuerentException damage(RuntimeException e) {
    return e instanceof QuerentException own
        ? own
        : error("the Vorbis data is damaged before byte " + in.position());
  }

  @Override
  int decodeBlock() {
    for (Packet packet = packets.next(); packet != null; packet = packets.next()) {
      if (packet.b_o_s != 0) {
        stream = readHeaders(packet);
      } else if (packet.bytes > 0) {
        int length;
        try {
          length = decode(packet);
        } catch (RuntimeException e) {
          throw damage(e);
        }
        if (length > 0) {
          return length;
        }
      }
    }
    return 0;
  }

  private int decode(Packet packet) {
    long pageEnd = packet.granulepos;
    // JOrbis would trim the end too, but not in a stream of one page.
    packet.granulepos = -1;
    if (stream.block.synthesis(packet) != 0) {
      doubt("the Vorbis data is damaged before byte " + in.position());
      return 0;
    }
    stream.state.synthesis_blockin(stream.block);
    int ready = stream.state.synthesis_pcmout(planes, stream.starts);
    stream.state.synthesis_read(ready);
    // The first packet only gives the second something to overlap.
    int length = stream.primed ? ready : 0;
    stream.primed = true;
    if (packet.e_o_s != 0 && pageEnd >= 0) {
      length = (int) Math.max(0, Math.min(length, pageEnd - stream.position));
    }
    stream.position = pageEnd >= 0 ? pageEnd : stream.position + length;
    if (block.length < length * channels) {
      block = new float[length * channels];
    }
    for (int channel = 0; channel < channels && length > 0; channel++) {
      float[] plane = planes[0][channel];
      for (int i = 0; i < length; i++) {
        block[i * channels + channel] = scaled(plane[stream.starts[channel] + i]);
      }
    }
    return length;
  }
}
