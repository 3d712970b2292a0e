package org.querent.lm.internal.foreign;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.querent.io.QuerentException;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LmState;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.StoredModel;
import org.querent.system.internal.KenLmBridge;

/** A model that the user's own KenLM library reads and queries. */
final class BridgedKenLm implements StoredModel, Vocabulary {
  private final KenLmBridge bridge;
  private final int slots;
  private final int size;
  private final int sentenceStart;
  private final int sentenceEnd;
  private final ThreadLocal<long[]> scratch;
  private final MappedFile file;

  BridgedKenLm(Path library, Path model) {
    try {
      bridge = KenLmBridge.open(library, model);
    } catch (IOException e) {
      throw new QuerentException(model, String.valueOf(e.getMessage()));
    }
    // A second mapping shares the library's pages, so the load mode works through it.
    file = MappedFile.open(model);
    slots = bridge.order() - 1;
    size = bridge.size();
    sentenceStart = bridge.id("<s>");
    sentenceEnd = bridge.id("</s>");
    int length = slots;
    scratch = ThreadLocal.withInitial(() -> new long[length]);
  }

  @Override
  public int order() {
    return slots + 1;
  }

  @Override
  public Vocabulary vocabulary() {
    return this;
  }

  @Override
  public LmState newState() {
    return new LmState(slots);
  }

  @Override
  public void beginSentence(LmState state) {
    score(newState(), sentenceStart, state);
  }

  @Override
  public float score(LmState in, int word, LmState out) {
    long[] state = scratch.get();
    for (int slot = 0; slot < slots; slot++) {
      state[slot] = in.get(slot);
    }
    long result = bridge.score(state, Objects.checkIndex(word, size));
    for (int slot = 0; slot < slots; slot++) {
      out.set(slot, state[slot]);
    }
    out.setMatchedLength((int) result);
    return Float.intBitsToFloat((int) (result >>> 32));
  }

  @Override
  public boolean hasUnknown() {
    return score(newState(), unknown(), newState()) > UNKNOWN_FLOOR;
  }

  @Override
  public List<MappedFile> mappings() {
    return List.of(file);
  }

  @Override
  public Map<String, String> details() {
    return Map.of("queried by", "libkenlm");
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int id(String word) {
    return bridge.id(word);
  }

  @Override
  public String word(int id) {
    return bridge.word(Objects.checkIndex(id, size));
  }

  @Override
  public int unknown() {
    return 0;
  }

  @Override
  public int sentenceStart() {
    return sentenceStart;
  }

  @Override
  public int sentenceEnd() {
    return sentenceEnd;
  }
}
