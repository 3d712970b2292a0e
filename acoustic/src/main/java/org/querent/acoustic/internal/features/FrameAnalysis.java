package org.querent.acoustic.internal.features;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A front end that is asked for one frame at a time, and reads no further than that frame needs.
 *
 * @param shift the samples from one frame to the next
 * @param reach frame i needs the samples before {@code i * shift + reach}
 * @param context the frames on each side that the scores of a frame depend on
 * @param next the next frame's features before normalization, or null at the end
 */
public record FrameAnalysis(int shift, int reach, int context, Supplier<float @Nullable []> next) {}
