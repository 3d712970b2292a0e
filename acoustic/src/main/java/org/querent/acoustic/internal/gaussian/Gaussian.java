package org.querent.acoustic.internal.gaussian;

/**
 * A diagonal Gaussian as a model file gives it.
 *
 * @param offset where its means and variances start in those arrays, which others may share
 * @param logWeight the finite natural log of its mixture weight
 */
public record Gaussian(float[] means, float[] variances, int offset, double logWeight) {}
