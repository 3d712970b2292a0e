package org.querent.acoustic.internal.features;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.querent.io.QuerentException;
import org.querent.io.internal.LineReader;

/**
 * The options in a model's settings file. One that no code asks for would silently give other
 * features than the model was trained on, so {@link #rejectOthers} names it.
 */
public final class Settings {
  private final Path file;
  private final String dashes;
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Set<String> asked = new HashSet<>();

  private Settings(Path file, String dashes) {
    this.file = file;
    this.dashes = dashes;
  }

  /** Reads {@code --name=value} options. A file that is absent has none. */
  public static Settings kaldi(Path file) {
    Settings settings = new Settings(file, "--");
    for (String word : words(file)) {
      if (!word.startsWith("--")) {
        throw new QuerentException(file, "expected --name=value, found " + word);
      }
      String[] parts = word.substring(2).split("=", 2);
      String name = parts[0].replace('_', '-').toLowerCase(Locale.ROOT);
      settings.values.put(name, parts.length == 1 ? "true" : parts[1]);
    }
    return settings;
  }

  /** Reads {@code -name value} options. A file that is absent has none. */
  public static Settings sphinx(Path file) {
    Settings settings = new Settings(file, "-");
    List<String> words = words(file);
    for (int i = 0; i < words.size(); i += 2) {
      if (!words.get(i).startsWith("-") || i + 1 == words.size()) {
        throw new QuerentException(file, "expected -name and a value, found " + words.get(i));
      }
      settings.values.put(words.get(i).substring(1), words.get(i + 1));
    }
    return settings;
  }

  private static List<String> words(Path file) {
    List<String> words = new ArrayList<>();
    if (Files.exists(file)) {
      try (LineReader lines = LineReader.open(file)) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          int comment = line.indexOf('#');
          words.addAll(LineReader.fields(comment < 0 ? line : line.substring(0, comment)));
        }
      }
    }
    return words;
  }

  public String text(String name, String otherwise) {
    asked.add(name);
    return values.getOrDefault(name, otherwise);
  }

  /** One of {@code choices}, the first of which is the default. */
  public String choice(String name, String... choices) {
    String value = text(name, choices[0]);
    if (!List.of(choices).contains(value)) {
      throw error(name, "is not supported; the choices are " + String.join(", ", choices));
    }
    return value;
  }

  public boolean flag(String name, boolean otherwise) {
    return switch (text(name, String.valueOf(otherwise)).toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "1" -> true;
      case "false", "f", "no", "0" -> false;
      default -> throw error(name, "must be true or false");
    };
  }

  public double number(String name, double otherwise, double min, double max) {
    try {
      double value = Double.parseDouble(text(name, String.valueOf(otherwise)));
      if (!(value >= min && value <= max)) {
        throw error(name, "must lie between " + min + " and " + max);
      }
      return value;
    } catch (NumberFormatException e) {
      throw error(name, "must be a number");
    }
  }

  public int integer(String name, int otherwise, int min, int max) {
    double value = number(name, otherwise, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    if (value != Math.rint(value) || value < min || value > max) {
      throw error(name, "must be a whole number from " + min + " to " + max);
    }
    return (int) value;
  }

  /** Accepts options that have no effect here. */
  public void ignore(String... names) {
    asked.addAll(List.of(names));
  }

  public void rejectOthers() {
    for (String name : values.keySet()) {
      if (!asked.contains(name)) {
        throw error(name, "is unknown or not supported");
      }
    }
  }

  /** An error that quotes an option and goes on with {@code predicate}. */
  public QuerentException error(String name, String predicate) {
    String value = values.get(name);
    String shown = value == null ? "" : (dashes.length() == 1 ? " " : "=") + value;
    return new QuerentException(file, "the option " + dashes + name + shown + " " + predicate);
  }
}
