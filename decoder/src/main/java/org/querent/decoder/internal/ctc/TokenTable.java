package org.querent.decoder.internal.ctc;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;

/**
 * What a CTC graph's folder keeps beside the graph.
 *
 * <pre>
 * int32           the number of tokens, the blank, the separator or -1
 * int32           the letter case of the LM: 0 mixed, 1 lower, 2 upper
 * int32           the microseconds between two frames, or 0 to ask the acoustic model
 * int32           1 if the tokens spell words, or 0 if they are phones
 * for each token  its name, as a length and UTF-8 bytes
 * </pre>
 */
public record TokenTable(TokenList tokens, LetterCase wordCase, int frameMicros, boolean spells) {
  private static final Container FORMAT = new Container("QRNTTOKN", 1, "Querent token table");
  private static final List<LetterCase> CASES =
      List.of(LetterCase.MIXED, LetterCase.LOWER, LetterCase.UPPER);

  public void write(Path file) {
    FORMAT.write(
        file,
        out -> {
          out.writeInt(tokens.size());
          out.writeInt(tokens.blank());
          out.writeInt(tokens.separator());
          out.writeInt(CASES.indexOf(wordCase));
          out.writeInt(frameMicros);
          out.writeInt(spells ? 1 : 0);
          for (String name : tokens.names()) {
            out.writeString(name);
          }
        });
  }

  public static TokenTable read(Path path) {
    MappedFile file = FORMAT.open(path);
    Container.verify(file);
    ByteBuffer in =
        file.slice(Container.BODY, (int) file.size() - Container.BODY - Container.TRAILER);
    int size = number(in, 1, in.remaining(), path);
    int blank = number(in, 0, size - 1, path);
    int separator = number(in, TokenList.NONE, size - 1, path);
    LetterCase wordCase = CASES.get(number(in, 0, CASES.size() - 1, path));
    int frameMicros = number(in, 0, Integer.MAX_VALUE, path);
    boolean spells = number(in, 0, 1, path) == 1;
    List<String> names = new ArrayList<>();
    while (names.size() < size) {
      byte[] name = new byte[number(in, 0, in.remaining() - Integer.BYTES, path)];
      in.get(name);
      names.add(new String(name, StandardCharsets.UTF_8));
    }
    return new TokenTable(new TokenList(names, blank, separator), wordCase, frameMicros, spells);
  }

  private static int number(ByteBuffer in, int least, int most, Path path) {
    String place = "byte " + (Container.BODY + in.position());
    int value = in.remaining() < Integer.BYTES ? least - 1 : in.getInt();
    if (value < least || value > most) {
      throw new QuerentException(path, place, "the token table is damaged");
    }
    return value;
  }

  /** Writes further words as the graph's own were written. */
  public Speller speller() {
    return new Speller(tokens, wordCase);
  }

  public CtcAligner aligner() {
    return aligner(Progress.NONE);
  }

  /** As above, with a warning if most words of a path are spelled out. */
  public CtcAligner aligner(Progress progress) {
    return new CtcAligner(tokens, wordCase, progress);
  }
}
