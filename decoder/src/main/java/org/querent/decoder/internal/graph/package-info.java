/**
 * The graph as the search reads it. {@link org.querent.decoder.internal.graph.SearchGraph} defines
 * the layout, and {@link org.querent.decoder.internal.graph.GraphLayout} makes it from any FST.
 */
package org.querent.decoder.internal.graph;
