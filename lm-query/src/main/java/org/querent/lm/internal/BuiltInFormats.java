package org.querent.lm.internal;

import java.util.ArrayList;
import java.util.List;
import org.querent.lm.internal.compact.CompactFormat;
import org.querent.lm.internal.foreign.ConstArpaFormat;
import org.querent.lm.internal.foreign.KenLmFormat;
import org.querent.lm.internal.foreign.SphinxTrie;

/** The binary formats of this module, in the order in which they are asked to claim a file. */
final class BuiltInFormats {
  private BuiltInFormats() {}

  static List<Format> all() {
    List<Format> formats = new ArrayList<>();
    formats.add(new CompactFormat());
    formats.add(new KenLmFormat());
    formats.add(new ConstArpaFormat());
    formats.add(new SphinxTrie());
    return formats;
  }
}
