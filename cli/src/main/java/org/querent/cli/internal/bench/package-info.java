/**
 * {@code querent bench}. A {@code Plan} turns the chosen jobs into comparisons of contestants, each
 * of which is a list of command lines. What those need is made once in the {@code WorkFolder}. The
 * {@code Runner} measures them all through the one {@code Meter}, and package {@code report} writes
 * the results.
 */
package org.querent.cli.internal.bench;
