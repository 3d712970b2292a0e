/** Input of any length: where to cut it, and how the results of the pieces are joined. */
package org.querent.decoder.internal.stream;
