package org.querent.decoder.internal.compile;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.querent.acoustic.internal.sphinx.ModelDefinition;
import org.querent.acoustic.internal.sphinx.NoiseDictionary;
import org.querent.acoustic.internal.sphinx.WordPosition;
import org.querent.io.QuerentException;

/**
 * The phones of a graph, from 1: each of the model's base phones in each word position, and then
 * the fillers, silence first. With the position in the phone, no word is a prefix of another.
 */
final class PhoneSet {
  private static final List<WordPosition> POSITIONS =
      List.of(WordPosition.BEGIN, WordPosition.END, WordPosition.INTERNAL, WordPosition.SINGLE);
  private static final String MARKS = "BEIS";

  private final ModelDefinition model;
  private final List<String> names = new ArrayList<>(List.of("<eps>"));
  private final IntArrayList bases = IntArrayList.of(-1);
  private final int silence;

  PhoneSet(Path folder, ModelDefinition model) {
    this.model = model;
    if (model.silence() < 0) {
      throw new QuerentException(folder.resolve("mdef"), "the model lacks the phone SIL");
    }
    List<String> baseNames = model.phones();
    for (int base = 0; base < baseNames.size(); base++) {
      for (int i = 0; i < POSITIONS.size(); i++) {
        add(base, baseNames.get(base) + "_" + MARKS.charAt(i));
      }
    }
    silence = size();
    add(model.silence(), baseNames.get(model.silence()));
    for (List<String> noise : NoiseDictionary.read(folder).values()) {
      for (String name : noise) {
        int base = model.phone(name);
        if (base < 0) {
          throw new QuerentException(
              folder.resolve("noisedict"), "the model lacks the phone " + name);
        }
        // Speech phones that spell a noise out would match any word, if each could come alone.
        if ((noise.size() == 1 || model.isFiller(base)) && bases.lastIndexOf(base) < silence) {
          add(base, name);
        }
      }
    }
  }

  /** One more than the highest phone. */
  int size() {
    return names.size();
  }

  List<String> names() {
    return List.copyOf(names);
  }

  int silence() {
    return silence;
  }

  boolean isFiller(int phone) {
    return phone >= silence;
  }

  /** The phones of a word that has these base phones. */
  int[] inWord(int[] basePhones) {
    int[] phones = new int[basePhones.length];
    for (int i = 0; i < phones.length; i++) {
      int position = POSITIONS.indexOf(WordPosition.of(i, phones.length));
      phones[i] = 1 + basePhones[i] * POSITIONS.size() + position;
    }
    return phones;
  }

  /** The base phone that {@code phone} is to its neighbours. */
  int context(int phone) {
    int base = bases.getInt(phone);
    return isFiller(phone) || model.isFiller(base) ? model.silence() : base;
  }

  /** The base phones that can be a context. */
  int[] contexts() {
    return IntStream.range(1, size()).map(this::context).distinct().toArray();
  }

  /** The phones that can end a word. */
  int[] endings() {
    return IntStream.range(1, silence)
        .filter(
            phone -> position(phone) == WordPosition.END || position(phone) == WordPosition.SINGLE)
        .toArray();
  }

  /** The phones that a base phone is in the positions of a word. */
  static int[] inAnyPosition(int base) {
    return IntStream.rangeClosed(1, POSITIONS.size())
        .map(i -> base * POSITIONS.size() + i)
        .toArray();
  }

  /** The base phone of a word's phone. */
  static int base(int phone) {
    return (phone - 1) / POSITIONS.size();
  }

  /** The model's HMM for {@code phone} between two contexts. Fillers depend on neither. */
  int hmm(int left, int phone, int right) {
    int base = bases.getInt(phone);
    return isFiller(phone) ? base : model.hmm(base, left, right, position(phone));
  }

  private static WordPosition position(int phone) {
    return POSITIONS.get((phone - 1) % POSITIONS.size());
  }

  private void add(int base, String name) {
    bases.add(base);
    names.add(name);
  }
}
