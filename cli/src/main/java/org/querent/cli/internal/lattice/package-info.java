/** The commands that work on lattices and transcripts: rescore, lattice, tune and wer. */
package org.querent.cli.internal.lattice;
