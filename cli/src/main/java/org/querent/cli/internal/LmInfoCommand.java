package org.querent.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.Options;
import org.querent.io.internal.MappedFile;
import org.querent.lm.LanguageModel;
import org.querent.lm.internal.Formats;
import org.querent.lm.internal.StoredModel;
import org.querent.lm.internal.arpa.Decimals;

/** {@code querent lm info}. */
final class LmInfoCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lm info",
        "MODEL",
        "show the format, order and size of a language model",
        "querent lm info --verify model.qlm");
  }

  @Override
  public Options options() {
    return LmOptions.addWordsTo(
        new Options()
            .addOption(Command.flag("verify", "read the whole file and check its checksum")));
  }

  @Override
  public void run(Arguments arguments, Console console) {
    Path path = arguments.paths(1, 1).get(0);
    Formats.Opened opened = Formats.identify(path, LmOptions.from(arguments).load(), console);
    LanguageModel model = opened.model();
    boolean verified =
        arguments.has("verify") && model instanceof StoredModel stored && stored.verify();
    console.println("format: " + opened.format());
    console.println("order: " + model.order());
    console.println("words: " + model.vocabulary().size());
    if (model instanceof StoredModel stored) {
      describe(stored, path, console);
    }
    if (arguments.has("verify")) {
      console.println("checksum: " + (verified ? "ok" : "none in this format"));
    }
  }

  private static void describe(StoredModel model, Path path, Console console) {
    List<Long> counts = model.counts();
    long total = 0;
    for (int i = 0; i < counts.size(); i++) {
      console.println((i + 1) + "-grams: " + counts.get(i));
      total += counts.get(i);
    }
    if (total > 0) {
      console.println("n-grams: " + total);
    }
    if (!model.hasUnknown()) {
      String floor = Decimals.format(StoredModel.UNKNOWN_FLOOR);
      console.println("unknown words: no <unk>, so they score " + floor);
    }
    model.details().forEach((key, value) -> console.println(key + ": " + value));
    for (MappedFile file : model.mappings()) {
      if (!file.path().equals(path) && Files.exists(file.path())) {
        console.println("mapped from: " + file.path());
      }
      console.println("bytes: " + file.size());
      if (total > 0) {
        double each = (double) file.size() / (double) total;
        console.println(String.format(Locale.ROOT, "bytes per n-gram: %.2f", each));
      }
    }
  }
}
