/**
 * The user's words on a graph that is loaded already. Hot words are one more correction, and added
 * words are an overlay at the graph's slot. {@link org.querent.decoder.internal.words.Tailor} turns
 * the text of both into those.
 */
package org.querent.decoder.internal.words;
