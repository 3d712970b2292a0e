package org.querent.decoder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.AcousticScores;
import org.querent.acoustic.Audio;
import org.querent.acoustic.internal.AcousticModel;
import org.querent.acoustic.internal.RateWarning;
import org.querent.acoustic.internal.audio.AudioFile;
import org.querent.acoustic.internal.audio.BufferStream;
import org.querent.acoustic.internal.audio.SampleStream;
import org.querent.acoustic.internal.live.LongAudio;
import org.querent.decoder.internal.Decoder;
import org.querent.decoder.internal.Decoders;
import org.querent.decoder.internal.Setup;
import org.querent.decoder.internal.correction.LmPair;
import org.querent.decoder.internal.model.CtcOptions;
import org.querent.decoder.internal.model.LargeLm;
import org.querent.decoder.internal.model.Model;
import org.querent.decoder.internal.model.Models;
import org.querent.decoder.internal.results.ResultOptions;
import org.querent.decoder.internal.search.SearchOptions;
import org.querent.decoder.internal.words.HotwordFile;
import org.querent.decoder.internal.words.Phrase;
import org.querent.decoder.internal.words.UserWords;
import org.querent.io.Progress;
import org.querent.io.QuerentException;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.lm.LanguageModel;

/**
 * Recognizes speech.
 *
 * <pre>{@code
 * Recognizer recognizer = Recognizer.builder().languageModel(Path.of("large.arpa")).build();
 * Transcript transcript = recognizer.recognize(Path.of("speech.wav"));
 * System.out.println(transcript.text());
 * }</pre>
 *
 * <p>Build one and share it: any number of threads may call it at once, on one copy of the models.
 * It holds no open file. Bad input gives a {@link QuerentException}, and the recognizer stays
 * usable.
 */
public final class Recognizer {
  private final AcousticModel acoustics;
  private final RateWarning rateWarning;
  private final Setup setup;
  private final Decoder decoder;

  private Recognizer(AcousticModel acoustics, RateWarning rateWarning, Setup setup) {
    this.acoustics = acoustics;
    this.rateWarning = rateWarning;
    this.setup = setup;
    this.decoder = setup.decoder();
  }

  /** Starts from the built-in US English models, which need {@code de.sciss:sphinx4-data}. */
  public static Builder builder() {
    return new Builder();
  }

  /** Recognizes an audio file. A long one is cut at pauses, and never held in memory. */
  public Transcript recognize(Path audioFile) {
    try (KaldiInput in = KaldiInput.open(audioFile)) {
      return recognize(AudioFile.open(in, AudioFile.MIXED, rateWarning.progress()));
    }
  }

  /** Recognizes audio in memory. */
  public Transcript recognize(Audio audio) {
    return recognize(new BufferStream("the audio", audio.samples(), audio.sampleRate()));
  }

  /** Decodes scores from the caller's own acoustic model, with a column for each pdf or token. */
  public Transcript recognize(AcousticScores scores) {
    return decoder.decode(acoustics.supplied(scores, "the scores"), "the scores").transcript();
  }

  private Transcript recognize(SampleStream audio) {
    rateWarning.check(audio.name(), audio.rate());
    return decoder
        .decodeChunks(sink -> LongAudio.score(acoustics, audio, sink), audio.name())
        .transcript();
  }

  /** Begins to recognize audio or scores that arrive in chunks. */
  public RecognitionStream stream() {
    return new RecognitionStream(acoustics, rateWarning, decoder.open(RecognitionStream.SOURCE));
  }

  /**
   * A recognizer on the same loaded models that favours these words and phrases, in place of any
   * that this one does. It is cheap enough to make one for each utterance.
   */
  public Recognizer withHotwords(Collection<String> phrases) {
    return with(setup.withHotwords(phrases.stream().map(Phrase::of).toList()));
  }

  /**
   * As above, with what each word of a phrase gains.
   *
   * @throws IllegalArgumentException if a weight is not between -100 and 100
   */
  public Recognizer withHotwords(Map<String, ? extends Number> weights) {
    List<Phrase> phrases = new ArrayList<>();
    weights.forEach((text, weight) -> phrases.add(Phrase.of(text, weight.floatValue())));
    return with(setup.withHotwords(phrases));
  }

  /** The hot words that the graph lacks, and that could not be added to it. */
  public List<String> unusedHotwords() {
    return setup.tailored().unusedHotwords();
  }

  /**
   * A recognizer on the same loaded graph with another large LM. If this one searches the graph
   * alone, the new one takes one pass.
   *
   * @throws IllegalArgumentException if the LM inside the graph is not known, or this is a CTC
   *     model that was built without one
   */
  public Recognizer withLanguageModel(LanguageModel languageModel) {
    return with(setup.withLargeLm(new LmPair.Named(languageModel, "the large LM")));
  }

  private Recognizer with(Setup other) {
    return new Recognizer(acoustics, rateWarning, other);
  }

  /** The choices of {@code querent decode}. What is not set comes from the model. */
  public static final class Builder {
    private @Nullable Path model;
    private @Nullable Path smallLm;
    private @Nullable Path tokens;
    private @Nullable Path lexicon;
    private @Nullable String blank;
    private @Nullable String separator;
    private @Nullable Float spellingCost;
    private @Nullable Double frameShift;
    private @Nullable Path lmFile;
    private @Nullable LanguageModel lm;
    private @Nullable Mode mode;
    private @Nullable Float beam;
    private @Nullable Integer maxActive;
    private @Nullable Float latticeBeam;
    private @Nullable Float acousticScale;
    private @Nullable Float wordPenalty;
    private @Nullable Path hotwords;
    private @Nullable Path addedWords;
    private float hotwordBoost = UserWords.NONE.boost();
    private int nbest;
    private boolean confidences;
    private boolean mbr;
    private Progress progress = Progress.NONE;

    private Builder() {}

    /** A folder made by {@code querent graph}, a Kaldi folder, or a Sphinx or CTC model. */
    public Builder model(Path folder) {
      model = Objects.requireNonNull(folder);
      return this;
    }

    /** The token list of a CTC model. With no {@link #model}, the caller brings the scores. */
    public Builder tokens(Path file) {
      tokens = Objects.requireNonNull(file);
      return this;
    }

    /** The tokens of each word, for a CTC model whose tokens do not spell them. */
    public Builder lexicon(Path file) {
      lexicon = Objects.requireNonNull(file);
      return this;
    }

    /** A CTC model's blank: its name, its index, {@code first} or {@code last}. */
    public Builder blank(String token) {
      blank = Objects.requireNonNull(token);
      return this;
    }

    /** A CTC model's token between words: its name, its index or {@code none}. */
    public Builder separator(String token) {
      separator = Objects.requireNonNull(token);
      return this;
    }

    /** What a CTC model pays to spell out a word that the LM lacks; infinity forbids that. */
    public Builder spellingCost(double cost) {
      spellingCost = (float) cost;
      return this;
    }

    /** The seconds between two frames of the caller's CTC scores. The default is 0.02. */
    public Builder frameShift(double seconds) {
      frameShift = seconds;
      return this;
    }

    private Model openModel() {
      CtcOptions ctc = new CtcOptions(tokens, lexicon, blank, separator, spellingCost, frameShift);
      LargeLm large = lmFile != null ? LargeLm.of(lmFile, progress) : null;
      return Models.open(model, smallLm, ctc, lm != null ? LargeLm.of(lm) : large, progress);
    }

    /** The LM inside a Kaldi graph or, for a model without a graph, the LM to build one from. */
    public Builder smallLanguageModel(Path file) {
      smallLm = Objects.requireNonNull(file);
      return this;
    }

    /** The large LM, in any supported format. */
    public Builder languageModel(Path file) {
      lmFile = Objects.requireNonNull(file);
      lm = null;
      return this;
    }

    /** A large LM that is open already, such as a mixture or the caller's own. */
    public Builder languageModel(LanguageModel languageModel) {
      lm = Objects.requireNonNull(languageModel);
      lmFile = null;
      return this;
    }

    /** The default is one pass if there is a large LM, and else the graph alone. */
    public Builder mode(Mode newMode) {
      mode = Objects.requireNonNull(newMode);
      return this;
    }

    /** Paths that cost this much more than the best are dropped. */
    public Builder beam(double beam) {
      this.beam = (float) beam;
      return this;
    }

    /** The most paths that are kept in a frame. */
    public Builder maxActive(int maxActive) {
      this.maxActive = maxActive;
      return this;
    }

    /** Rescoring, n-best lists and confidences see the paths within this of the best. */
    public Builder latticeBeam(double latticeBeam) {
      this.latticeBeam = (float) latticeBeam;
      return this;
    }

    /** The weight of the acoustic cost beside the graph's. */
    public Builder acousticScale(double scale) {
      acousticScale = (float) scale;
      return this;
    }

    /** A cost for each word. */
    public Builder wordPenalty(double penalty) {
      wordPenalty = (float) penalty;
      return this;
    }

    /** A file of words and phrases to favour, one on each line and perhaps with a weight. */
    public Builder hotwords(Path file) {
      hotwords = Objects.requireNonNull(file);
      return this;
    }

    /** What a hot word without a weight gains. */
    public Builder hotwordBoost(double boost) {
      hotwordBoost = (float) boost;
      return this;
    }

    /** A file of words to add to the graph, one on each line and perhaps with its phones. */
    public Builder addWords(Path file) {
      addedWords = Objects.requireNonNull(file);
      return this;
    }

    /** Asks for {@link Transcript#nbest} lists of up to this length. */
    public Builder nbest(int length) {
      if (length < 0) {
        throw new IllegalArgumentException("an n-best list cannot have the length " + length);
      }
      nbest = length;
      return this;
    }

    /** Asks for each {@link Word#confidence}, which takes a lattice and so some more time. */
    public Builder confidences(boolean wanted) {
      confidences = wanted;
      return this;
    }

    /** Chooses the words of least expected error in place of the best path. */
    public Builder minimumBayesRisk(boolean wanted) {
      mbr = wanted;
      return this;
    }

    /** Hears of long work, such as the first build of a graph, and of doubtful input. */
    public Builder progress(Progress listener) {
      progress = Objects.requireNonNull(listener);
      return this;
    }

    /**
     * Loads the models.
     *
     * @throws QuerentException if a file is bad, or the files do not belong together
     * @throws IllegalArgumentException if a setting is out of range, or the mode lacks an LM
     */
    public Recognizer build() {
      Model opened = openModel();
      boolean hasLm = lm != null || lmFile != null;
      Mode chosen = mode != null ? mode : Decoders.defaultMode(opened, hasLm);
      String obstacle = Decoders.obstacle(opened, chosen, hasLm);
      if (obstacle != null) {
        throw new IllegalArgumentException(obstacle);
      }
      SearchOptions defaults = opened.defaults();
      SearchOptions settings =
          new SearchOptions(
              Objects.requireNonNullElse(beam, defaults.beam()),
              Objects.requireNonNullElse(maxActive, defaults.maxActive()),
              Objects.requireNonNullElse(latticeBeam, defaults.latticeBeam()),
              Objects.requireNonNullElse(acousticScale, defaults.acousticScale()),
              Objects.requireNonNullElse(wordPenalty, defaults.wordPenalty()));
      ResultOptions results = new ResultOptions(settings.scales(), nbest, mbr, confidences);
      Decoders decoders = new Decoders(opened, progress);
      LmPair.Named large = lm == null ? null : new LmPair.Named(lm, "the large LM");
      if (lmFile != null && chosen != Mode.STATIC) {
        large = decoders.openLm(lmFile);
      }
      Decoder.Options options = new Decoder.Options(chosen, settings, results, false);
      UserWords words =
          new UserWords(
              hotwords == null ? List.of() : HotwordFile.read(hotwords, progress),
              hotwordBoost,
              addedWords == null ? List.of() : decoders.readWords(addedWords));
      return new Recognizer(
          opened.acoustics(),
          new RateWarning(opened.acoustics(), progress),
          decoders.create(new Setup.Choices(large, opened.aligner(), options, words)));
    }
  }
}
