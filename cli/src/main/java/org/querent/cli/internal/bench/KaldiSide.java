package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.querent.cli.internal.bench.Corpus.Sample;

/** Kaldi's command lines, with the beams, the limit and the scale that Querent has. */
record KaldiSide(KaldiInputs inputs, Task task, QuerentSide own) {
  private static final String WORDS = "words.int";
  private static final String LATTICES = "ark:lattices.ark";

  Contestant onePass(Speech features, Path lm, float beam, boolean lattices) {
    String name = lattices ? "gmm-latgen-biglm-faster" : "gmm-decode-biglm-faster";
    List<Path> models = List.of(inputs.model(), inputs.graph(), smallLm(), inputs.grammar(lm));
    return contestant(
        name + ", " + lm.getFileName() + ", beam " + beam,
        features,
        sample -> search(inputs.tool("gmmbin", name), beam, lattices, models, sample),
        List.of());
  }

  Contestant staticSearch(Speech scores, boolean lattices) {
    String name = lattices ? "latgen-faster-mapped" : "decode-faster-mapped";
    List<Path> models = List.of(inputs.model(), inputs.graph());
    return contestant(
        name,
        scores,
        sample -> search(inputs.tool("bin", name), task.search().beam(), lattices, models, sample),
        List.of());
  }

  /** The two programs run in turn, so their memory is not added. The best path is not timed. */
  Contestant rescore(Speech speech, Path lm) {
    Path small = smallLm();
    Path large = inputs.constArpa(lm);
    return contestant(
        "lattice-lmrescore and lattice-lmrescore-const-arpa, " + lm.getFileName(),
        speech,
        sample ->
            List.of(
                inputs
                    .tool("latbin", "lattice-lmrescore")
                    .with("--lm-scale=-1", "ark:gunzip -c |", small, "ark:bare.ark")
                    .reading(own.lattices(sample)),
                inputs
                    .tool("latbin", "lattice-lmrescore-const-arpa")
                    .with("ark:bare.ark", large, LATTICES)),
        List.of(
            inputs.tool("latbin", "lattice-best-path").with(scale(), LATTICES, "ark,t:" + WORDS)));
  }

  private List<Invocation> search(
      Invocation.Program program, float beam, boolean lattices, List<Path> models, Sample sample) {
    List<String> options = new ArrayList<>(List.of(scale(), "--beam=" + beam));
    options.addAll(List.of("--max-active=" + task.search().maxActive(), "--allow-partial=true"));
    if (lattices) {
      options.add("--lattice-beam=" + task.search().latticeBeam());
    }
    List<String> output = lattices ? List.of(LATTICES) : List.of();
    return List.of(
        program.with(options, models, "ark:" + sample.archive(), output, "ark,t:" + WORDS));
  }

  private Contestant contestant(
      String name,
      Speech speech,
      Function<Sample, List<Invocation>> steps,
      List<Invocation> afterwards) {
    return new Contestant(
        name + ", " + speech.sample().describe(),
        true,
        steps.apply(speech.sample()),
        steps.apply(speech.stub()),
        task.sources(List.of()),
        folder -> {
          task.work().meter().run(afterwards, folder);
          return task.wer(
              speech.sample(),
              folder.resolve(WORDS),
              id -> Objects.requireNonNullElse(task.words().symbol(Integer.parseInt(id)), id));
        });
  }

  private Path smallLm() {
    return inputs.grammar(task.model().smallLm().orElseThrow());
  }

  private String scale() {
    return "--acoustic-scale=" + task.search().acousticScale();
  }
}
