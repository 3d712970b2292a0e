/**
 * Kaldi's files: tokens and numbers, matrices, and tables of values by utterance. Not public API.
 *
 * <p>An archive (ark) is a run of {@code key value} pairs. A value that starts with the bytes
 * {@code \0B} is binary, and a token in it ends with a space, while a number is its size in one
 * byte and then its little-endian bytes. A script (scp) has a line {@code key location} for each
 * value; see {@link org.querent.io.internal.kaldi.Location}.
 */
package org.querent.io.internal.kaldi;
