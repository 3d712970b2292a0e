package org.querent.decoder.internal.model;

import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.compile.CompiledGraph;
import org.querent.decoder.internal.compile.Lexicon.Pronunciation;
import org.querent.decoder.internal.compile.SphinxHmms;
import org.querent.decoder.internal.results.LexiconAligner;
import org.querent.decoder.internal.results.WordAligner;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;

/**
 * What word times need of a graph. The body is 32-bit numbers, then the phones' names.
 *
 * <pre>
 * labels, phones, words
 * for each label  its pdf, its phone, and 1 if it is a self-loop plus 2 if it ends the phone
 * for each phone  1 if it is silence or a noise
 * for each word   where its pronunciations begin, counted from the end of this table
 * for each word   the number of pronunciations; for each of those its length and its phones
 * for each phone  its name, as a length and UTF-8 bytes
 * </pre>
 */
final class PhoneFile {
  private static final Container FORMAT = new Container("QRNTPHON", 1, "Querent phone table");
  private static final int SELF_LOOP = 1;
  private static final int ENDS_PHONE = 2;

  private final IntBuffer in;
  private final Transitions transitions;
  private final int words;
  private final int fillersAt;
  private final int offsetsAt;

  private PhoneFile(IntBuffer in) {
    this.in = in;
    int labels = in.get();
    int phones = in.get();
    words = in.get();
    transitions =
        new Transitions(new int[labels], new int[labels], new boolean[labels], new boolean[labels]);
    for (int label = 0; label < labels; label++) {
      transitions.pdf()[label] = in.get();
      transitions.phone()[label] = in.get();
      int flags = in.get();
      transitions.selfLoop()[label] = (flags & SELF_LOOP) != 0;
      transitions.endsPhone()[label] = (flags & ENDS_PHONE) != 0;
    }
    fillersAt = in.position();
    offsetsAt = fillersAt + phones;
  }

  static void write(CompiledGraph graph, Path file) {
    Transitions transitions = graph.transitions();
    FORMAT.write(
        file,
        out -> {
          out.writeInt(transitions.size());
          out.writeInt(graph.fillers().length);
          out.writeInt(graph.pronunciations().length);
          for (int label = 0; label < transitions.size(); label++) {
            out.writeInt(transitions.pdf()[label]);
            out.writeInt(transitions.phone()[label]);
            out.writeInt(
                (transitions.selfLoop()[label] ? SELF_LOOP : 0)
                    | (transitions.endsPhone()[label] ? ENDS_PHONE : 0));
          }
          for (boolean filler : graph.fillers()) {
            out.writeInt(filler ? 1 : 0);
          }
          int offset = 0;
          for (int[][] word : graph.pronunciations()) {
            out.writeInt(offset++);
            for (int[] phones : word) {
              offset += 1 + phones.length;
            }
          }
          for (int[][] word : graph.pronunciations()) {
            out.writeInt(word.length);
            for (int[] phones : word) {
              out.writeInt(phones.length);
              for (int phone : phones) {
                out.writeInt(phone);
              }
            }
          }
          for (String name : graph.phones()) {
            out.writeString(name);
          }
        });
  }

  static MappedFile check(Path path) {
    MappedFile file = FORMAT.open(path);
    Container.verify(file);
    return file;
  }

  /** The pronunciations stay in the mapping. */
  static PhoneFile read(Path path) {
    MappedFile file = check(path);
    return new PhoneFile(
        file.slice(Container.BODY, (int) file.size() - Container.BODY).asIntBuffer());
  }

  WordAligner aligner() {
    return new LexiconAligner(transitions, this::pronunciations, this::isFiller);
  }

  Transitions transitions() {
    return transitions;
  }

  boolean isFiller(int phone) {
    return in.get(fillersAt + phone) != 0;
  }

  /** In base phones. The file does not have their costs. */
  List<Pronunciation> pronunciations(int label, String word) {
    return Stream.of(pronunciations(label))
        .map(phones -> new Pronunciation(word, SphinxHmms.withoutPositions(phones), 0))
        .toList();
  }

  int[][] pronunciations(int word) {
    if (word >= words) {
      return new int[0][];
    }
    int start = offsetsAt + words + in.get(offsetsAt + word);
    int[][] pronunciations = new int[in.get(start)][];
    for (int i = 0, at = start + 1; i < pronunciations.length; i++) {
      pronunciations[i] = new int[in.get(at)];
      in.get(at + 1, pronunciations[i]);
      at += 1 + pronunciations[i].length;
    }
    return pronunciations;
  }
}
