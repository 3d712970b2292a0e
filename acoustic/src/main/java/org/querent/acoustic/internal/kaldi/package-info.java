/** Kaldi models: transitions, diagonal GMMs and their feature pipeline. Not public API. */
package org.querent.acoustic.internal.kaldi;
