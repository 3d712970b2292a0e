package org.querent.acoustic.internal.sphinx;

import java.util.BitSet;
import org.querent.acoustic.internal.features.Settings;

/**
 * Finds the long pauses that PocketSphinx drops. We keep their frames, so that times stay true, but
 * leave them out of the cepstral mean, which they would pull away from that of the speech.
 *
 * @param onset the speech frames in a row that end a pause
 * @param lead the frames up to that point that count as speech
 * @param hangover the other frames in a row that start a pause
 */
record SpeechDetector(boolean enabled, double threshold, int onset, int lead, int hangover) {
  private static final int MAX_FRAMES = 1 << 20;

  static SpeechDetector of(Settings settings) {
    return new SpeechDetector(
        settings.flag("remove_silence", true),
        settings.number("vad_threshold", 2, 0, 100),
        settings.integer("vad_startspeech", 10, 1, MAX_FRAMES),
        settings.integer("vad_prespeech", 20, 0, MAX_FRAMES) + 1,
        settings.integer("vad_postspeech", 50, 1, MAX_FRAMES));
  }

  /** The frames in pauses, given those that sound like speech on their own. */
  BitSet pauses(BitSet speechLike, int frames) {
    BitSet pauses = new BitSet();
    boolean speaking = false;
    int run = 0;
    for (int frame = 0; enabled && frame < frames; frame++) {
      run = speechLike.get(frame) == speaking ? 0 : run + 1;
      if (run >= (speaking ? hangover : onset)) {
        speaking = !speaking;
        run = 0;
        if (speaking) {
          pauses.clear(Math.max(0, frame + 1 - lead), frame);
        }
      }
      pauses.set(frame, !speaking);
    }
    return pauses;
  }
}
