package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One configuration of one program.
 *
 * @param steps what is timed
 * @param loading the same steps on next to no input
 * @param sources fingerprints of the inputs that lie outside the work folder
 * @param quality the WER or the perplexity, from the folder of a finished run
 */
record Contestant(
    String name,
    boolean isPeer,
    List<Invocation> steps,
    List<Invocation> loading,
    List<String> sources,
    ToDoubleFunction<Path> quality) {}
