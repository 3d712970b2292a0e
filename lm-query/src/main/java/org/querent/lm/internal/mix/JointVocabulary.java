package org.querent.lm.internal.mix;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import org.querent.lm.Vocabulary;
import org.querent.lm.internal.SpecialWords;

/** The union of vocabularies. It holds only tables of ids; the words stay with their models. */
final class JointVocabulary implements Vocabulary {

  private final List<Vocabulary> parts;
  private final int[][] toJoint;
  private final int[][] toPart;

  JointVocabulary(List<Vocabulary> parts) {
    this.parts = parts;
    toJoint = new int[parts.size()][];
    int size = SpecialWords.ALL.size();
    for (int part = 0; part < parts.size(); part++) {
      Vocabulary own = parts.get(part);
      int[] specials = {own.unknown(), own.sentenceStart(), own.sentenceEnd()};
      toJoint[part] = new int[own.size()];
      for (int id = 0; id < own.size(); id++) {
        int joint = IntArrayList.wrap(specials).indexOf(id);
        if (joint < 0) {
          int earlier = part == 0 ? unknown() : find(own.word(id), part);
          joint = earlier == unknown() ? size++ : earlier;
        }
        toJoint[part][id] = joint;
      }
    }
    toPart = new int[parts.size()][size];
    for (int part = 0; part < parts.size(); part++) {
      Arrays.fill(toPart[part], parts.get(part).unknown());
      for (int id = 0; id < toJoint[part].length; id++) {
        toPart[part][toJoint[part][id]] = id;
      }
    }
  }

  /** The joint id of a word by the first {@code count} parts. */
  private int find(String word, int count) {
    int joint = unknown();
    for (int part = 0; part < count && joint == unknown(); part++) {
      joint = toJoint[part][parts.get(part).id(word)];
    }
    return joint;
  }

  /** A part's id for each joint id, which is its {@code <unk>} for a word that it lacks. */
  int[] idsIn(int part) {
    return toPart[part];
  }

  @Override
  public int size() {
    return toPart[0].length;
  }

  @Override
  public int id(String word) {
    return find(word, parts.size());
  }

  @Override
  public String word(int id) {
    if (id < SpecialWords.ALL.size()) {
      return SpecialWords.ALL.get(id);
    }
    int part = 0;
    while (toPart[part][id] == parts.get(part).unknown()) {
      part++;
    }
    return parts.get(part).word(toPart[part][id]);
  }

  @Override
  public int unknown() {
    return 0;
  }

  @Override
  public int sentenceStart() {
    return 1;
  }

  @Override
  public int sentenceEnd() {
    return 2;
  }
}
