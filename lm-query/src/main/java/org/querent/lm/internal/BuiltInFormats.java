package org.querent.lm.internal;

import java.util.ArrayList;
import java.util.List;

/** The binary formats of this module, in the order in which they are asked to claim a file. */
final class BuiltInFormats {
  private BuiltInFormats() {}

  static List<Format> all() {
    List<Format> formats = new ArrayList<>();
    return formats;
  }
}
