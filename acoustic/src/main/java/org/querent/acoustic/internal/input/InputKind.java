package org.querent.acoustic.internal.input;

/** What the inputs of a run hold. */
public enum InputKind {
  AUDIO,
  FEATURES,
  SCORES
}
