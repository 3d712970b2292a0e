/** A back-off model in heap arrays, for work that needs all of it: pruning, merging, graphs. */
package org.querent.lm.internal.table;
