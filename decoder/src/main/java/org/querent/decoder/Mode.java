package org.querent.decoder;

/** When the large LM takes part. */
public enum Mode {
  /** During the search, at each word. This gives the best words. */
  ONE_PASS,

  /** After a search of the graph alone, on its lattice. */
  RESCORE,

  /** Never: the graph is searched alone, with its small LM. */
  STATIC
}
