/** N-best lists of other programs: their formats, and {@code --nbest-in} of rescore and tune. */
package org.querent.cli.internal.nbest;
