package org.querent.decoder.internal.lattice;

/** A fault of one lattice, after which a batch goes on. The caller adds the file and the id. */
public final class LatticeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LatticeException(String cause) {
    super(cause);
  }
}
