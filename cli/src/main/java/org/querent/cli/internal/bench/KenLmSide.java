package org.querent.cli.internal.bench;

import java.nio.file.Path;
import java.util.List;

/** KenLM's {@code query}, on a binary that its own builder made. */
record KenLmSide(Toolkit kenlm, Task task, LmFiles files) {
  /** The layout is {@code probing} or {@code trie}. Like Querent, it prints each word's score. */
  Contestant query(Path lm, String layout, Sentences text) {
    WorkFolder work = task.work();
    Invocation.Program builder = kenlm.find("build/bin", "build_binary");
    Path folder =
        work.prepare(
            "kenlm",
            "KenLM's " + layout + " binary of " + lm.getFileName(),
            List.of(work.fingerprint(lm), layout, builder.build()),
            shop -> shop.run(builder.with(layout, files.arpa(lm), "lm.bin")));
    Invocation query = kenlm.find("build/bin", "query").with(folder.resolve("lm.bin"));
    return new Contestant(
        "KenLM query, " + layout,
        true,
        List.of(query.reading(text.file())),
        List.of(query.reading(text.stub())),
        List.of(),
        run -> Sentences.numberAfter("Perplexity including OOVs:", run.resolve(Meter.OUTPUT)));
  }
}
