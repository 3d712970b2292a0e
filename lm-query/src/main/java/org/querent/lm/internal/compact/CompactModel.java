package org.querent.lm.internal.compact;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.querent.io.QuerentException;
import org.querent.io.internal.Container;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.NgramSource;
import org.querent.lm.internal.StoredModel;

/**
 * A mapped model in Querent's format. Slot {@code k} of a state links to the block of the last
 * {@code k + 1} words, and is 0 if they cannot affect any later score.
 */
public final class CompactModel implements StoredModel, NgramSource {
  private final MappedFile file;
  private final Header header;
  private final Trie trie;
  private final @Nullable FloatQuery floats;
  private final MappedVocabulary vocabulary;
  private final int words;
  private volatile boolean verified;

  private CompactModel(MappedFile file) {
    this.file = file;
    header = Header.read(file);
    trie = new Trie(file, header);
    floats = FloatQuery.of(trie, file, header);
    vocabulary = new MappedVocabulary(file, header);
    words = header.words();
  }

  /** Maps a file, and reads its header and value tables. */
  public static CompactModel open(Path path) {
    return new CompactModel(Header.CONTAINER.open(path));
  }

  @Override
  public int order() {
    return header.order();
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  @Override
  public LmState newState() {
    return new LmState(Math.max(1, order() - 1));
  }

  @Override
  public void beginSentence(LmState state) {
    for (int slot = 1; slot < state.size(); slot++) {
      state.set(slot, 0);
    }
    state.set(0, trie.unigramLink(header.sentenceStart()));
    state.setMatchedLength(0);
  }

  /** The launchers name this method, to keep the compiler from inlining it. */
  @Override
  public float score(LmState in, int word, LmState out) {
    Objects.checkIndex(word, words);
    try {
      return floats != null ? floats.score(in, word, out) : trie.score(in, word, out);
    } catch (IndexOutOfBoundsException e) {
      throw damaged(e);
    }
  }

  @Override
  public List<String> words() {
    return IntStream.range(0, words).mapToObj(vocabulary::word).toList();
  }

  /** Checks the checksum first, so that damage is not copied into a new, sound-looking file. */
  @Override
  public void forEach(Visitor visitor) {
    if (!verified) {
      verified = verify();
    }
    try {
      for (int length = 1; length <= order(); length++) {
        new NgramWalk(trie, words, length, visitor).run();
      }
    } catch (IndexOutOfBoundsException e) {
      throw damaged(e);
    }
  }

  @Override
  public List<Long> counts() {
    return List.copyOf(header.counts());
  }

  @Override
  public List<Long> expectedCounts() {
    return counts();
  }

  @Override
  public boolean hasUnknown() {
    return trie.unigramProbability(header.unknown()) != Blocks.ABSENT;
  }

  @Override
  public List<MappedFile> mappings() {
    return List.of(file);
  }

  @Override
  public Map<String, String> details() {
    Map<String, String> details = new LinkedHashMap<>();
    int bits = header.quantizeBits();
    details.put("layout", bits == 0 ? "exact" : "quantized to " + bits + " bits");
    details.put("version", Integer.toString(Container.versionOf(file)));
    return details;
  }

  @Override
  public boolean verify() {
    Container.verify(file);
    return true;
  }

  private QuerentException damaged(IndexOutOfBoundsException cause) {
    QuerentException error =
        new QuerentException(file.path(), "an n-gram leads outside the file, which is damaged");
    error.initCause(cause);
    return error;
  }
}
