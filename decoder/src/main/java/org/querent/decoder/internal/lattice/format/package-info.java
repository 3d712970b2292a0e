/**
 * Lattice files: Kaldi's lattices and compact lattices, binary and text, and HTK's standard lattice
 * format. {@link org.querent.decoder.internal.lattice.format.LatticeReader} tells them apart by
 * content, and {@link org.querent.decoder.internal.lattice.format.LatticeWriter} writes them.
 */
package org.querent.decoder.internal.lattice.format;
