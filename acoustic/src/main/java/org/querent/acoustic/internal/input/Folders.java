package org.querent.acoustic.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.querent.io.QuerentException;
import org.querent.io.internal.AtomicOutput;
import org.querent.io.internal.IoErrors;

/** Finds the inputs in a folder, which may hold transcripts and notes as well. */
public final class Folders {
  /** How the names of sound files end, and of video files, which have sound too. */
  static final String AUDIO_ENDING =
      "\\.(wave?|w64|rf64|flac|mp[234]|og[ga]|opus|m4[ab]|aac|sph|nist|wv[12]?|aif[fc]?|au|caf"
          + "|amr|wma|webm|mk[av]|mov|3gp)(\\.(gz|bz2|xz))?";

  private static final Pattern AUDIO = Pattern.compile("(?is).*" + AUDIO_ENDING);
  private static final Pattern MATRICES =
      Pattern.compile("(?is).*\\.(np[yz]|ark)(\\.(gz|bz2|xz))?");

  private Folders() {}

  /** Whether a file of this name in a folder is an input. */
  public static boolean isInput(String name, InputKind kind) {
    return (kind == InputKind.AUDIO ? AUDIO : MATRICES).matcher(name).matches();
  }

  /** The script of a Kaldi data folder, or else the files at any depth, sorted by name. */
  public static List<String> inputs(Path folder, InputKind kind) {
    Path script = folder.resolve(kind == InputKind.AUDIO ? "wav.scp" : "feats.scp");
    if (kind != InputKind.SCORES && Files.exists(script)) {
      return List.of(script.toString());
    }
    List<String> files = new ArrayList<>();
    collect(folder, kind, new HashSet<>(), files);
    if (files.isEmpty()) {
      String wanted = kind == InputKind.AUDIO ? "audio" : ".npy, .npz or .ark";
      throw new QuerentException(folder, "the folder holds no " + wanted + " files");
    }
    return files;
  }

  private static void collect(Path folder, InputKind kind, Set<Path> seen, List<String> files) {
    try {
      if (!seen.add(folder.toRealPath())) {
        return;
      }
      for (Path entry : AtomicOutput.list(folder)) {
        String name = entry.getFileName().toString();
        if (name.startsWith(".")) {
          continue;
        }
        if (Files.isDirectory(entry) && Files.isReadable(entry)) {
          collect(entry, kind, seen, files);
        } else if (Files.isDirectory(entry) || isInput(name, kind)) {
          files.add(entry.toString());
        }
      }
    } catch (IOException e) {
      throw IoErrors.of(folder, e);
    }
  }
}
