package org.querent.cli.internal.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.querent.cli.internal.bench.Corpus.Sample;
import org.querent.decoder.internal.model.KaldiFolder;
import org.querent.decoder.internal.model.LargeLm;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.decoder.internal.results.TranscriptFile;
import org.querent.decoder.internal.results.WordErrors;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.IoErrors;
import org.querent.wfst.SymbolTable;

/** What all sides share: the model, the search settings, the speech and the counting of errors. */
record Task(
    Setup setup,
    Model model,
    SymbolTable words,
    SearchOptions search,
    Corpus corpus,
    WorkFolder work) {
  /** Silence, noise and unknown words, which one program prints and another does not. */
  private static final Pattern FILLER = Pattern.compile("<.*>|\\[.*]|\\+.+\\+|!sil");

  static Task open(
      Setup setup, UnaryOperator<SearchOptions> settings, WorkFolder work, Progress progress) {
    LargeLm large = setup.lms().isEmpty() ? null : LargeLm.of(setup.lms().get(0), progress);
    Model model = Models.open(setup.model(), setup.smallLm(), setup.ctc(), large, progress);
    return new Task(
        setup,
        model,
        SymbolTable.read(model.wordsFile()),
        settings.apply(model.defaults()),
        new Corpus(setup, model.acoustics().frameShift(), work, progress),
        work);
  }

  /** The WER of a file of transcripts. An utterance that it lacks counts as deleted. */
  double wer(Sample sample, Path transcripts, UnaryOperator<String> spelling) {
    Map<String, List<String>> found = TranscriptFile.read(transcripts.toString());
    WordErrors errors = WordErrors.NONE;
    for (String id : sample.ids()) {
      errors =
          errors.plus(
              WordErrors.of(
                  spoken(corpus.references().getOrDefault(id, List.of()).stream()),
                  spoken(found.getOrDefault(id, List.of()).stream().map(spelling))));
    }
    return errors.rate();
  }

  private static List<String> spoken(Stream<String> words) {
    return words
        .map(word -> TranscriptFile.comparable(word, true))
        .filter(word -> !FILLER.matcher(word).matches())
        .toList();
  }

  /** Fingerprints of the references, of the files at the top of a model, and of more files. */
  List<String> sources(List<Path> more) {
    List<Path> files = new ArrayList<>(List.of(setup.text(), model.wordsFile()));
    model.smallLm().ifPresent(files::add);
    if (model instanceof KaldiFolder kaldi) {
      files.addAll(List.of(kaldi.graphFile(), kaldi.modelFile()));
    } else if (setup.model() != null) {
      files.add(setup.model());
    }
    Stream.of(setup.ctc().tokens(), setup.ctc().lexicon())
        .filter(Objects::nonNull)
        .forEach(files::add);
    files.addAll(more);
    return files.stream().flatMap(Task::filesOf).map(work::fingerprint).toList();
  }

  private static Stream<Path> filesOf(Path path) {
    try {
      return Files.isDirectory(path)
          ? AtomicOutput.list(path).stream().filter(Files::isRegularFile)
          : Stream.of(path);
    } catch (IOException e) {
      throw IoErrors.of(path, e);
    }
  }
}
