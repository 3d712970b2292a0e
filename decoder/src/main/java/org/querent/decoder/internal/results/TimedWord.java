package org.querent.decoder.internal.results;

import org.querent.decoder.Word;

/** The implementation of {@link Word}. */
public record TimedWord(String word, double start, double end, double confidence) implements Word {}
