package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.cli.internal.UsageException;
import org.querent.cli.internal.bench.Comparison.Axis;
import org.querent.cli.internal.bench.Comparison.Row;
import org.querent.decoder.Mode;
import org.querent.decoder.internal.Decoders;
import org.querent.decoder.internal.model.KaldiFolder;
import org.querent.io.Progress;

/** Says who runs against whom in each job, and has their inputs prepared. */
final class Plan {
  private static final String OWN = "Querent";
  private static final List<String> USUAL = List.of();
  private static final List<String> STANDARD = List.of("--composition=standard");
  private static final String UNCACHED = "--no-lm-caches";

  private final Task task;
  private final Setup setup;
  private final List<Path> lms;
  private final QuerentSide own;
  private final LmFiles files;
  private final @Nullable KaldiSide kaldi;
  private final @Nullable KenLmSide kenlm;
  private final Progress progress;

  Plan(Task task, Progress progress) {
    this.task = task;
    this.progress = progress;
    setup = task.setup();
    lms = setup.lms().isEmpty() ? task.model().largeLm().stream().toList() : setup.lms();
    own = new QuerentSide(task);
    files = new LmFiles(task, own.program());
    kaldi = Toolkit.of("KALDI_ROOT", task.work()).map(this::kaldiSide).orElse(null);
    kenlm =
        Toolkit.of("KENLM_ROOT", task.work())
            .map(kit -> new KenLmSide(kit, task, files))
            .orElse(null);
  }

  private @Nullable KaldiSide kaldiSide(Toolkit toolkit) {
    if (!(task.model() instanceof KaldiFolder folder)) {
      progress.warn("Kaldi is left out, since the model is no Kaldi folder");
      return null;
    }
    if (task.search().wordPenalty() != 0) {
      progress.warn("Kaldi is left out, since its decoders have no word penalty");
      return null;
    }
    return new KaldiSide(new KaldiInputs(toolkit, folder, task, files), task, own);
  }

  List<Comparison<Contestant>> comparisons() {
    for (Job job : setup.jobs()) {
      if (obstacle(job) != null) {
        throw new UsageException("job " + job.label() + ": " + obstacle(job));
      }
    }
    Stream<Job> jobs =
        setup.jobs().isEmpty()
            ? Stream.of(Job.values()).filter(job -> obstacle(job) == null)
            : setup.jobs().stream();
    return jobs.flatMap(job -> comparisons(job).stream()).toList();
  }

  private @Nullable String obstacle(Job job) {
    if (job == Job.STATIC || job == Job.STATIC_LATTICES) {
      return null;
    }
    if (job == Job.LM_SCORE) {
      return setup.sentences() == null || lms.isEmpty() ? "it needs --sentences and --lm" : null;
    }
    if (job == Job.SIZES && lms.size() < 2) {
      return "it needs --lm at least twice";
    }
    if (job == Job.FULL_GRAPH && setup.fullGraph() == null) {
      return "it needs --full-graph";
    }
    return Decoders.obstacle(task.model(), Mode.ONE_PASS, !lms.isEmpty());
  }

  private List<Comparison<Contestant>> comparisons(Job job) {
    return switch (job) {
      case ONE_PASS -> List.of(onePass(job, "One pass, best path", false));
      case ONE_PASS_LATTICES -> List.of(onePass(job, "One pass, lattices", true));
      case STATIC -> List.of(staticSearch(job, "Static search, best path", false));
      case STATIC_LATTICES -> List.of(staticSearch(job, "Static search, lattices", true));
      case RESCORE -> List.of(rescore());
      case OVERHEAD -> Stream.of(features(), scores()).distinct().map(this::overhead).toList();
      case SWEEP -> List.of(sweep());
      case SIZES -> List.of(sizes());
      case COMPOSITION -> List.of(composedSearch(), composedRescoring());
      case FULL_GRAPH -> List.of(fullGraph());
      case LM_SCORE -> List.of(lmScore());
    };
  }

  private Comparison<Contestant> onePass(Job job, String title, boolean lattices) {
    Speech speech = features();
    return speech(
        job.label(), title, Axis.NONE, speech, rows(Double.NaN, duel(speech, beam(), lattices)));
  }

  private Map<String, Contestant> duel(Speech speech, float beam, boolean lattices) {
    Map<String, Contestant> field = new LinkedHashMap<>();
    if (kaldi != null && speech.kind() == InputKind.FEATURES) {
      addPeer(field, kaldi.onePass(speech, lms.get(0), beam, lattices));
    }
    field.put(OWN, own.onePass(speech, lms.get(0), beam, lattices, USUAL));
    return field;
  }

  private Comparison<Contestant> staticSearch(Job job, String title, boolean lattices) {
    Speech speech = scores();
    Map<String, Contestant> field = new LinkedHashMap<>();
    if (kaldi != null && speech.kind() == InputKind.SCORES) {
      addPeer(field, kaldi.staticSearch(speech, lattices));
    }
    field.put(OWN, own.staticSearch(speech, lattices));
    return speech(job.label(), title, Axis.NONE, speech, rows(Double.NaN, field));
  }

  private Comparison<Contestant> rescore() {
    Speech speech = features();
    Map<String, Contestant> field = new LinkedHashMap<>();
    if (kaldi != null) {
      addPeer(field, kaldi.rescore(speech, lms.get(0)));
    }
    field.put(OWN, own.rescore(speech, lms.get(0), USUAL));
    return lattices("rescore", "Rescoring", Axis.NONE, speech, rows(Double.NaN, field));
  }

  private Comparison<Contestant> overhead(Speech speech) {
    Map<String, Contestant> field = new LinkedHashMap<>();
    field.put("static, small LM", own.staticSearch(speech, false));
    field.put("one pass, large LM", own.onePass(speech, lms.get(0), beam(), false, USUAL));
    String name = speech.kind() == InputKind.SCORES ? "overhead-on-scores" : "overhead";
    return speech(name, "What the large LM adds", Axis.NONE, speech, rows(Double.NaN, field));
  }

  private Comparison<Contestant> fullGraph() {
    Speech speech = features();
    Map<String, Contestant> field = new LinkedHashMap<>();
    field.put(
        "full static graph", own.fullGraph(speech, Objects.requireNonNull(setup.fullGraph())));
    field.put("one pass", own.onePass(speech, lms.get(0), beam(), false, USUAL));
    return speech(
        "full-graph", "Against the full graph", Axis.NONE, speech, rows(Double.NaN, field));
  }

  private Comparison<Contestant> sweep() {
    Speech speech = features(Math.min(setup.utterances(), setup.sweepUtterances()));
    List<Float> beams =
        setup.beams().isEmpty()
            ? Stream.of(0.6f, 0.8f, 1f, 1.2f)
                .map(x -> Math.max(1, Math.round(10 * x * beam())) / 10f)
                .toList()
            : setup.beams();
    List<Row<Contestant>> rows = new ArrayList<>();
    beams.stream()
        .sorted()
        .distinct()
        .forEach(beam -> rows.addAll(rows(beam, duel(speech, beam, false))));
    for (OtherDecoder other : setup.others()) {
      other
          .beams()
          .forEach(x -> rows.addAll(rows(x, Map.of(other.name(), other.at(x, speech, task)))));
    }
    return speech("sweep", "Beam sweep, one pass", Axis.BEAM, speech, rows);
  }

  private Comparison<Contestant> sizes() {
    Speech speech = features();
    List<Row<Contestant>> rows = new ArrayList<>();
    for (Path lm : bySize()) {
      Contestant next = own.onePass(speech, lm, beam(), false, USUAL);
      rows.add(new Row<>(OWN, files.ngrams(lm), next, rows.isEmpty() ? next : rows.get(0).value()));
    }
    return speech("sizes", "One pass by LM size", Axis.NGRAMS, speech, rows);
  }

  private Comparison<Contestant> composedSearch() {
    Speech speech = features();
    List<Row<Contestant>> rows = new ArrayList<>();
    for (Path lm : bySize()) {
      for (List<String> caches : List.of(USUAL, List.of(UNCACHED))) {
        String suffix = caches.isEmpty() ? "" : ", caches off";
        List<String> standard = Stream.concat(STANDARD.stream(), caches.stream()).toList();
        Map<String, Contestant> field = new LinkedHashMap<>();
        field.put("standard" + suffix, own.onePass(speech, lm, beam(), false, standard));
        field.put("query" + suffix, own.onePass(speech, lm, beam(), false, caches));
        if (kaldi != null && speech.kind() == InputKind.FEATURES && caches.isEmpty()) {
          addPeer(field, kaldi.onePass(speech, lm, beam(), false));
        }
        rows.addAll(rows(files.ngrams(lm), field));
      }
    }
    return speech(
        "composition-one-pass",
        "Query-based against standard, one pass",
        Axis.NGRAMS,
        speech,
        rows);
  }

  private Comparison<Contestant> composedRescoring() {
    Speech speech = features();
    List<Row<Contestant>> rows = new ArrayList<>();
    for (Path lm : bySize()) {
      Map<String, Contestant> field = new LinkedHashMap<>();
      field.put("standard", own.rescore(speech, lm, STANDARD));
      field.put("query", own.rescore(speech, lm, USUAL));
      if (kaldi != null) {
        addPeer(field, kaldi.rescore(speech, lm));
      }
      rows.addAll(rows(files.ngrams(lm), field));
    }
    return lattices(
        "composition-rescore",
        "Query-based against standard, rescoring",
        Axis.NGRAMS,
        speech,
        rows);
  }

  private Comparison<Contestant> lmScore() {
    Path source = Objects.requireNonNull(setup.sentences());
    Sentences text = Sentences.prepare(source, task.work());
    Map<String, Contestant> field = new LinkedHashMap<>();
    if (kenlm != null) {
      for (String layout : List.of("probing", "trie")) {
        field.put("KenLM query, " + layout, kenlm.query(lms.get(0), layout, text));
      }
    }
    field.put(OWN, own.lmScore(lms.get(0), text));
    String title = "LM queries: " + source.getFileName();
    return new Comparison<>("lm-score", title, Axis.NONE, Double.NaN, rows(Double.NaN, field));
  }

  /** The input as features where Kaldi can compute them, and else as it was given. */
  private Speech features(int utterances) {
    Speech given = new Speech(task.corpus().sample(utterances), task.corpus().stub());
    return kaldi == null ? given : given.map(kaldi.inputs()::features);
  }

  private Speech features() {
    return features(setup.utterances());
  }

  private Speech scores() {
    return kaldi == null ? features() : features().map(kaldi.inputs()::scores);
  }

  private float beam() {
    return task.search().beam();
  }

  private List<Path> bySize() {
    return lms.stream().distinct().sorted(Comparator.comparingDouble(files::ngrams)).toList();
  }

  private static void addPeer(Map<String, Contestant> field, Contestant peer) {
    String last = peer.steps().get(peer.steps().size() - 1).program().name();
    field.put("Kaldi " + last, peer);
  }

  /** The first of the field is the baseline of all. */
  private static List<Row<Contestant>> rows(double x, Map<String, Contestant> field) {
    Contestant baseline = field.values().iterator().next();
    return field.entrySet().stream()
        .map(entry -> new Row<>(entry.getKey(), x, entry.getValue(), baseline))
        .toList();
  }

  private static Comparison<Contestant> speech(
      String name, String title, Axis axis, Speech speech, List<Row<Contestant>> rows) {
    return new Comparison<>(
        name, title + ": " + speech.describe(), axis, speech.sample().seconds(), rows);
  }

  private static Comparison<Contestant> lattices(
      String name, String title, Axis axis, Speech speech, List<Row<Contestant>> rows) {
    String whole = title + ": lattices of " + speech.sample().describe();
    return new Comparison<>(name, whole, axis, speech.sample().seconds(), rows);
  }
}
