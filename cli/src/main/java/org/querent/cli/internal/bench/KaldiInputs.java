package org.querent.cli.internal.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.cli.internal.bench.Corpus.Sample;
import org.querent.cli.internal.bench.Invocation.Program;
import org.querent.cli.internal.bench.WorkFolder.Workshop;
import org.querent.decoder.internal.model.KaldiFolder;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.LineReader;
import org.querent.wfst.SymbolTable;

/** Makes what Kaldi's decoders read, with Kaldi's own tools and in the forms of its recipes. */
record KaldiInputs(Toolkit kaldi, KaldiFolder folder, Task task, LmFiles files) {
  private static final String FEATURES = "features.ark";

  Path model() {
    return plain(folder.modelFile());
  }

  /** HCLG as a const FST, which loads and walks fastest. */
  Path graph() {
    Path source = folder.graphFile();
    return prepare(
        "HCLG.fst",
        "Kaldi's const HCLG.fst",
        List.of(fingerprint(source)),
        shop ->
            shop.run(openFst("fstconvert").with("--fst_type=const", plain(source), "HCLG.fst")));
  }

  /** G on its output side and sorted, without which the big-LM decoders cannot back off. */
  Path grammar(Path lm) {
    Path words = task.model().wordsFile();
    return prepare(
        "G.fst",
        "Kaldi's G.fst of " + lm.getFileName(),
        List.of(fingerprint(lm), fingerprint(words)),
        shop -> {
          if (LmFiles.isFst(lm)) {
            LmFiles.unpack(lm, shop.file("raw"));
          } else {
            shop.run(
                tool("lmbin", "arpa2fst")
                    .with(
                        "--disambig-symbol=#0",
                        "--read-symbol-table=" + plain(words),
                        files.arpa(lm),
                        "raw"));
          }
          Program project = openFst("fstproject");
          try {
            shop.run(project.with("--project_type=output", "raw", "projected"));
          } catch (QuerentException beforeOpenFst18) {
            shop.run(project.with("--project_output=true", "raw", "projected"));
          }
          shop.run(openFst("fstarcsort").with("--sort_type=ilabel", "projected", "G.fst"));
          Files.delete(shop.file("raw"));
          Files.delete(shop.file("projected"));
        });
  }

  Path constArpa(Path lm) {
    SymbolTable words = task.words();
    return prepare(
        "G.carpa",
        "Kaldi's G.carpa of " + lm.getFileName(),
        List.of(fingerprint(lm), fingerprint(task.model().wordsFile())),
        shop -> {
          numberWords(files.arpa(lm), shop.file("numbered"));
          shop.run(
              tool("lmbin", "arpa-to-const-arpa")
                  .with(
                      "--bos-symbol=" + words.id("<s>"),
                      "--eos-symbol=" + words.id("</s>"),
                      "--unk-symbol=" + Math.max(words.id("<unk>"), words.id("<UNK>")),
                      "numbered",
                      "G.carpa"));
          Files.delete(shop.file("numbered"));
        });
  }

  /** The const-arpa builder wants ids for words. An n-gram with a word that has none is dropped. */
  private void numberWords(Path arpa, Path target) throws IOException {
    try (LineReader lines = LineReader.open(arpa);
        Writer out = Files.newBufferedWriter(target)) {
      int length = 0;
      for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
        List<String> fields = new ArrayList<>(line);
        if (fields.get(0).startsWith("\\")) {
          length = fields.get(0).endsWith("-grams:") ? length + 1 : 0;
        } else {
          for (int i = 1; i <= length && i < fields.size(); i++) {
            fields.set(i, Integer.toString(task.words().id(fields.get(i))));
          }
        }
        int end = Math.min(length + 1, fields.size());
        if (!fields.subList(1, end).contains(Integer.toString(SymbolTable.ABSENT))) {
          out.append(String.join(" ", fields)).append('\n');
        }
      }
    }
  }

  /** Audio becomes final features, normalized for each utterance. Other input stays as it is. */
  Sample features(Sample sample) {
    Path config = folder.acoustics().configuration();
    if (sample.kind() != InputKind.AUDIO || config == null) {
      return sample;
    }
    List<String> settings =
        Stream.concat(
                Stream.of(config),
                Stream.of("cmvn_opts", "delta_opts", "splice_opts", "final.mat").map(this::beside))
            .map(file -> Files.exists(file) ? fingerprint(file) : "")
            .toList();
    Path features =
        prepare(
            FEATURES,
            "Kaldi's features of " + sample.describe(),
            List.of(sample.archive(), settings),
            shop -> computeFeatures(shop, config, sample.archive()));
    return sample.as(InputKind.FEATURES, features);
  }

  private void computeFeatures(Workshop shop, Path config, Path audio) {
    String kind = config.endsWith("mfcc.conf") ? "mfcc" : "fbank";
    shop.run(
        tool("featbin", "compute-" + kind + "-feats")
            .with(
                "--config=" + config,
                "--allow-downsample",
                "--allow-upsample",
                "ark:" + audio,
                "ark:raw"));
    shop.run(tool("featbin", "compute-cmvn-stats").with("ark:raw", "ark:cmvn"));
    shop.run(
        tool("featbin", "apply-cmvn")
            .with(options("cmvn_opts"), "ark:cmvn", "ark:raw", "ark:normal"));
    String target = "ark:" + FEATURES;
    if (Files.exists(beside("final.mat"))) {
      shop.run(
          tool("featbin", "splice-feats")
              .with(options("splice_opts"), "ark:normal", "ark:spliced"));
      shop.run(tool("featbin", "transform-feats").with(beside("final.mat"), "ark:spliced", target));
    } else {
      shop.run(tool("featbin", "add-deltas").with(options("delta_opts"), "ark:normal", target));
    }
  }

  /** Features become log-likelihoods. Other input stays as it is. */
  Sample scores(Sample sample) {
    if (sample.kind() != InputKind.FEATURES) {
      return sample;
    }
    Path scores =
        prepare(
            "scores.ark",
            "Kaldi's scores of " + sample.describe(),
            List.of(sample.archive(), fingerprint(folder.modelFile())),
            shop ->
                shop.run(
                    tool("gmmbin", "gmm-compute-likes")
                        .with(model(), "ark:" + sample.archive(), "ark:scores.ark")));
    return sample.as(InputKind.SCORES, scores);
  }

  Program tool(String directory, String name) {
    return kaldi.find("src/" + directory, name);
  }

  private Program openFst(String name) {
    return kaldi.find("tools/openfst/bin", name);
  }

  private Path plain(Path file) {
    return Inputs.isPlainFile(file)
        ? file
        : prepare(
            "unpacked",
            file.getFileName() + " unpacked",
            List.of(fingerprint(file)),
            shop -> LmFiles.unpack(file, shop.file("unpacked")));
  }

  private Path beside(String name) {
    return folder.modelFile().resolveSibling(name);
  }

  private List<String> options(String name) {
    List<String> words = new ArrayList<>();
    if (Files.exists(beside(name))) {
      try (LineReader lines = LineReader.open(beside(name))) {
        for (List<String> line = lines.readFields(); line != null; line = lines.readFields()) {
          words.addAll(line);
        }
      }
    }
    return words;
  }

  private String fingerprint(Path file) {
    return task.work().fingerprint(file);
  }

  private Path prepare(
      String file, String title, List<?> sources, AtomicOutput.Body<Workshop> body) {
    return task.work().prepare(file, title, sources, body).resolve(file);
  }
}
