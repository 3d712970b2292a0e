package org.querent.decoder.internal.compile;

import java.util.List;
import org.querent.acoustic.internal.Transitions;
import org.querent.decoder.internal.graph.Slot;
import org.querent.lm.internal.NgramSource;
import org.querent.wfst.Fst;

/**
 * An HCLG and what is needed to read its labels.
 *
 * @param fst inputs index {@code transitions} and outputs index {@code words}; a state has at most
 *     one self-loop, which repeats the HMM state of the arcs that enter it
 * @param words by id, with {@code <eps>} first
 * @param phones names by id, with {@code <eps>} first. As in Kaldi, a phone of a word ends in _B,
 *     _I, _E or _S for its position, and a filler has its bare name
 * @param fillers by phone id, whether it is silence or a noise that stands between words
 * @param pronunciations by word id, each a string of phone ids
 * @param lm exactly what the cheapest path charges for each word sequence; it has the graph's words
 *     and the sentence marks
 * @param slot where words can be added to {@code fst}
 */
public record CompiledGraph(
    Fst fst,
    List<String> words,
    Transitions transitions,
    List<String> phones,
    boolean[] fillers,
    int[][][] pronunciations,
    NgramSource lm,
    Slot slot) {}
