package org.querent.acoustic.internal.input;

import java.util.function.Supplier;
import org.querent.acoustic.internal.features.Features;

/**
 * An utterance at the stage of features, which are computed or read at each call.
 *
 * @param stamp as {@link Utterance#stamp}
 */
record Clip(String id, String source, Supplier<Features> features, Supplier<String> stamp) {}
