/** Gaussian densities, in loops that the JIT compiler turns into SIMD. Not public API. */
package org.querent.acoustic.internal.gaussian;
