/** Linear interpolation of models: at query time, with tuned weights, or merged into one. */
package org.querent.lm.internal.mix;
