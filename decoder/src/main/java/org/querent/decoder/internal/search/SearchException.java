package org.querent.decoder.internal.search;

/** Input that a search cannot go on with. The caller knows which file to name. */
public final class SearchException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SearchException(int frame, String cause) {
    super("frame " + frame + ": " + cause);
  }
}
