package org.querent.cli.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;

/** The parsed call, with values checked as they are read. */
public final class Arguments {
  private static final String NUMBER = "[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?";
  private static final String SIZE = "(\\d+\\.?\\d*) ?([KMGT])(i?B)?";
  private static final long LEAST_MEMORY = 1 << 20;

  private final CommandLine line;

  Arguments(CommandLine line) {
    this.line = line;
  }

  public boolean has(String option) {
    return line.hasOption(option);
  }

  /** The names of the options that the call gives, sorted. */
  public List<String> given() {
    return Arrays.stream(line.getOptions()).map(Option::getLongOpt).distinct().sorted().toList();
  }

  /** Whether a given option's values are files or folders, by what its help calls them. */
  public boolean namesFiles(String option) {
    return Arrays.stream(line.getOptions())
        .filter(given -> given.getLongOpt().equals(option))
        .anyMatch(given -> String.valueOf(given.getArgName()).matches("FILE|DIR|OUT"));
  }

  /** The value of each use of an option that may be repeated. */
  public List<String> all(String option) {
    String[] values = line.getOptionValues(option);
    return values == null ? List.of() : List.of(values);
  }

  public Optional<String> text(String option) {
    List<String> values = all(option);
    if (values.size() > 1) {
      throw new UsageException("--" + option + " is given more than once");
    }
    return values.stream().findFirst();
  }

  public Optional<Path> path(String option) {
    return text(option).map(Arguments::toPath);
  }

  public Path requiredPath(String option) {
    return path(option).orElseThrow(() -> new UsageException("--" + option + " is needed"));
  }

  /** A finite number. */
  public Optional<Double> number(String option) {
    return text(option).map(value -> toNumber(option, value));
  }

  /** A finite number above 0. */
  public Optional<Double> positive(String option) {
    Optional<Double> number = number(option);
    if (number.isPresent() && !(number.get().floatValue() > 0)) {
      throw wrong(option, "a number above 0", all(option).get(0));
    }
    return number;
  }

  public Optional<Integer> integer(String option, int least, int most) {
    Optional<Double> number = number(option);
    if (number.filter(n -> n != Math.rint(n) || n < least || n > most).isPresent()) {
      String range = most == Integer.MAX_VALUE ? least + " up" : least + " to " + most;
      throw wrong(option, "a whole number from " + range, all(option).get(0));
    }
    return number.map(Double::intValue);
  }

  /** The value of {@code --threads}, or the number of processors. */
  public int threads() {
    return integer("threads", 1, 4096).orElse(Runtime.getRuntime().availableProcessors());
  }

  /** The value of {@code --memory}. */
  public Optional<Long> memory() {
    Optional<Long> bytes = size("memory");
    if (bytes.isPresent() && bytes.get() < LEAST_MEMORY) {
      throw new UsageException("--memory takes at least 1M");
    }
    return bytes;
  }

  /** A number of bytes with a binary unit, such as 512M or 1.5G. */
  private Optional<Long> size(String option) {
    return text(option)
        .map(
            value -> {
              Matcher size = Pattern.compile(SIZE, Pattern.CASE_INSENSITIVE).matcher(value);
              if (!size.matches()) {
                throw wrong(option, "a size such as 512M or 2G", value);
              }
              int power = "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
              return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
            });
  }

  /** One of an enum's constants, spelled in lower case with hyphens. */
  public <E extends Enum<E>> Optional<E> choice(String option, Class<E> type) {
    E[] constants = type.getEnumConstants();
    List<String> names =
        Arrays.stream(constants)
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    Optional<String> value = text(option);
    if (value.isPresent() && !names.contains(value.get())) {
      throw wrong(option, String.join(" or ", names), value.get());
    }
    return value.map(name -> constants[names.indexOf(name)]);
  }

  /** What follows the options, which must be {@code least} to {@code most} words. */
  public List<String> operands(int least, int most) {
    List<String> operands = line.getArgList();
    if (operands.size() < least) {
      throw new UsageException("an argument is missing");
    }
    if (operands.size() > most) {
      throw new UsageException("unexpected argument '" + operands.get(most) + "'");
    }
    return operands;
  }

  /** As {@link #operands}, as paths. */
  public List<Path> paths(int least, int most) {
    return operands(least, most).stream().map(Arguments::toPath).toList();
  }

  public static Path toPath(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new UsageException("'" + name + "' is not a valid file name under this locale");
    }
  }

  /** Parses a finite number that was given to {@code option}. */
  public static double toNumber(String option, String value) {
    if (!value.matches(NUMBER) || Float.isInfinite(Float.parseFloat(value))) {
      throw wrong(option, "a number", value);
    }
    return Double.parseDouble(value);
  }

  private static UsageException wrong(String option, String wanted, String value) {
    return new UsageException("--" + option + " takes " + wanted + ", not '" + value + "'");
  }
}
