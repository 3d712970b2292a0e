package org.querent.lm.internal;

/** An open model that knows how to list itself, so that its file need not be read again. */
public interface Listable {
  /** Lists the n-grams, or says why that cannot be done. */
  NgramSource ngrams();
}
