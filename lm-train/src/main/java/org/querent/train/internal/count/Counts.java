package org.querent.train.internal.count;

import java.util.List;
import org.querent.train.internal.smooth.CountsOfCounts;
import org.querent.train.internal.sort.Ranges;
import org.querent.train.internal.sort.Tasks;
import org.querent.train.internal.text.RankedWords;

/**
 * The counts that a smoothing works on.
 *
 * @param name what to call the input in messages
 * @param unigrams by id, for the words that are not kept as well
 * @param trees the longer n-grams, for each of the {@code ranges} of the history's newest word
 * @param tasks as many threads as the heap has room for with this vocabulary
 */
public record Counts(
    String name,
    int order,
    RankedWords words,
    long[] unigrams,
    CountsOfCounts countsOfCounts,
    Ranges ranges,
    List<HistoryTree> trees,
    Tasks tasks) {}
