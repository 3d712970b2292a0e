/**
 * Word segmentation as decoding: a character is a frame, a word is a path through a small fixed
 * graph, and the LM joins the search as a correction. Start at {@code Segmenter}.
 */
package org.querent.decoder.internal.segment;
