/** Pictures of lattices and of tuning results, as SVG that needs no other program. */
package org.querent.decoder.internal.lattice.draw;
