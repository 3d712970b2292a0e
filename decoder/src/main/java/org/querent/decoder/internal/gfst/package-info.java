/** Reads a back-off {@code G.fst} as a language model. It is here because it needs both modules. */
package org.querent.decoder.internal.gfst;
