package org.querent.acoustic.internal.audio;

/** A reader has found in the header that the file is sound, but is one for ffmpeg. */
final class ForeignAudio extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String kind;

  ForeignAudio(String kind) {
    super(kind);
    this.kind = kind;
  }

  /** What to call the format in a message. */
  String kind() {
    return kind;
  }
}
