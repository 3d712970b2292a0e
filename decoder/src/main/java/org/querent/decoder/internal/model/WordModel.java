package org.querent.decoder.internal.model;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.sphinx.Bundled;
import org.querent.acoustic.internal.sphinx.SphinxModel;
import org.querent.decoder.internal.align.ForcedAligner;
import org.querent.decoder.internal.align.Misfit;
import org.querent.decoder.internal.compile.SphinxHmms;
import org.querent.decoder.internal.ctc.CtcWords;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.WordCompiler;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.Cache;

/** An acoustic model and its way of saying words: all that alignment needs, without any LM. */
public record WordModel(
    AcousticModel acoustics, WordCompiler words, SearchOptions defaults, Misfit misfit) {
  /**
   * Opens what {@link Models#open} does, but builds no large graph.
   *
   * @param ctc its lexicon serves every kind of model
   */
  public static WordModel open(@Nullable Path folder, CtcOptions ctc, Progress progress) {
    Path lexicon = ctc.lexicon();
    CtcOptions rest =
        new CtcOptions(ctc.tokens(), null, ctc.blank(), ctc.separator(), null, ctc.frameShift());
    if (CtcGraphs.isMeant(folder, rest)) {
      return ofCtc(new CtcGraphs(folder, rest, progress).withoutLm(), lexicon, progress);
    }
    if (rest.equals(CtcOptions.NONE)
        && (folder == null || Models.isBuiltIn(folder) || SphinxModel.isIn(folder))) {
      Cache cache = Cache.standard();
      Path files =
          folder != null && SphinxModel.isIn(folder) ? folder : Bundled.acousticModel(cache);
      SphinxHmms hmms = new SphinxHmms(files);
      return new WordModel(
          SphinxModel.load(files, cache, progress),
          new SphinxWords(hmms, SphinxWords.lookUpIn(lexicon, hmms, progress), null, progress),
          SphinxGraphs.DEFAULTS,
          Misfit.SPHINX);
    }
    if (folder != null && Files.isDirectory(folder) && !GraphFolder.holdsGraph(folder)) {
      throw new QuerentException(
          folder, "alignment needs a Sphinx or CTC model, or a folder of 'querent graph'");
    }
    GraphFolder model = (GraphFolder) Models.open(folder, null, rest, null, progress);
    return model.tokens().isPresent()
        ? ofCtc(model, lexicon, progress)
        : new WordModel(
            model.acoustics(), model.ownWords(lexicon), model.defaults(), Misfit.SPHINX);
  }

  private static WordModel ofCtc(Model model, @Nullable Path lexicon, Progress progress) {
    CtcWords words = new CtcWords(model.tokens().orElseThrow(), lexicon, progress);
    return new WordModel(model.acoustics(), words, model.defaults(), Misfit.CTC);
  }

  public ForcedAligner aligner(Progress progress) {
    return new ForcedAligner(words, defaults, misfit, acoustics.frameShift(), progress);
  }
}
