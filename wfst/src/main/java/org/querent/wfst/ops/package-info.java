/**
 * Operations on transducers, one to a class, named as in the literature.
 *
 * <p>None changes its input, and one that has nothing to do may return it. Input that breaks a
 * stated precondition ends in an {@link java.lang.IllegalArgumentException} that names the cause.
 * Complexities are given for V states and E arcs.
 */
package org.querent.wfst.ops;
