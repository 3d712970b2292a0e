package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.decoder.internal.model.CtcOptions;

/**
 * What the user asked to measure. Paths are absolute, because runs have folders of their own.
 *
 * @param text the reference transcripts
 * @param lms the large LMs; jobs that take one take the first
 * @param fullGraph a model whose graph holds the large LM
 * @param sentences the text for timing LM queries
 * @param jobs empty for all that the other settings allow
 * @param beams of the sweep; empty for some around the beam in use
 * @param ctc what is said of a CTC model
 * @param others further decoders for the sweep
 * @param passes how often each run decodes the utterances
 */
record Setup(
    String input,
    InputKind kind,
    Path text,
    @Nullable Path model,
    @Nullable Path smallLm,
    List<Path> lms,
    @Nullable String lattices,
    @Nullable Path fullGraph,
    @Nullable Path sentences,
    List<Job> jobs,
    int utterances,
    int sweepUtterances,
    List<Float> beams,
    CtcOptions ctc,
    List<OtherDecoder> others,
    int passes) {}
