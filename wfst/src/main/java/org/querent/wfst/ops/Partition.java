package org.querent.wfst.ops;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A partition of 0..n-1 into blocks that can be refined: mark some elements, then split each block
 * into its marked and unmarked part. Both take time in proportion to the marked elements.
 */
final class Partition {
  /** The elements, block by block, with the marked ones first in their block. */
  private final int[] elements;

  private final int[] positions;
  private final int[] blocks;
  private final IntArrayList firsts = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();
  private final IntArrayList markEnds = new IntArrayList();
  private final IntArrayList touched = new IntArrayList();

  /** Takes over {@code blocks}, which gives each element one of {@code count} blocks. */
  Partition(int[] blocks, int count) {
    this.blocks = blocks;
    elements = new int[blocks.length];
    positions = new int[blocks.length];
    int[] next = new int[count];
    for (int block : blocks) {
      next[block]++;
    }
    for (int block = 0, first = 0; block < count; block++) {
      addBlock(first, first + next[block]);
      next[block] = first;
      first = end(block);
    }
    for (int element = 0; element < blocks.length; element++) {
      place(element, next[blocks[element]]++);
    }
  }

  int count() {
    return firsts.size();
  }

  int first(int block) {
    return firsts.getInt(block);
  }

  int end(int block) {
    return ends.getInt(block);
  }

  int element(int position) {
    return elements[position];
  }

  int blockOf(int element) {
    return blocks[element];
  }

  /** Marks an element that is not marked yet. */
  void mark(int element) {
    int block = blocks[element];
    int free = markEnds.getInt(block);
    if (free == first(block)) {
      if (free + 1 == end(block)) {
        return;
      }
      touched.add(block);
    }
    place(elements[free], positions[element]);
    place(element, free);
    markEnds.set(block, free + 1);
  }

  /** The smaller part of each block that is marked in part becomes a new block, at the end. */
  void split() {
    while (!touched.isEmpty()) {
      int block = touched.popInt();
      int cut = markEnds.getInt(block);
      if (cut < end(block)) {
        int part = count();
        if (cut - first(block) <= end(block) - cut) {
          addBlock(firsts.set(block, cut), cut);
        } else {
          addBlock(cut, ends.set(block, cut));
        }
        for (int position = first(part); position < end(part); position++) {
          blocks[elements[position]] = part;
        }
      }
      markEnds.set(block, first(block));
    }
  }

  private void addBlock(int first, int end) {
    firsts.add(first);
    ends.add(end);
    markEnds.add(first);
  }

  private void place(int element, int position) {
    elements[position] = element;
    positions[element] = position;
  }
}
