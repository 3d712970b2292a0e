package org.querent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.ParseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.querent.io.Progress;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.Cache;

class CacheCommandTest {
  @TempDir Path folder;

  @Test
  void listsAndClearsItsOwnEntriesAndNothingElse() throws IOException, ParseException {
    Path own = Files.writeString(folder.resolve("thesis.txt"), "mine");
    Files.setLastModifiedTime(build("lm-old"), FileTime.fromMillis(0));
    Files.writeString(Cache.warningsOf(build("lm-new")), "a count is wrong");
    build("graph-1");
    assertThat(cache()).contains("lm-old\t0.3 MB\t1970-01-01T00:00:00Z\n", "3 entries, 0.9 MB");
    assertThat(cache("clear", "--older-than", "1")).contains("removed 1 entry");
    assertThat(cache("clear", "lm", "typo")).contains("removed 1 entry", "starts with typo");
    assertThat(cache("list")).startsWith("graph-1\t").hasLineCount(2);
    cache("clear");
    assertThat(AtomicOutput.list(folder)).containsExactly(own);
  }

  private Path build(String name) {
    return new Cache(folder)
        .open(
            name,
            entry ->
                AtomicOutput.folder(entry, f -> Files.write(f.resolve("a"), new byte[300_000])),
            entry -> entry,
            Progress.NONE);
  }

  private String cache(String... args) throws ParseException {
    var text = new ByteArrayOutputStream();
    Command command = new CacheCommand(() -> new Cache(folder));
    command.run(
        new Arguments(new DefaultParser().parse(command.options(), args)),
        new Console(text, text, false));
    return text.toString(UTF_8);
  }
}
