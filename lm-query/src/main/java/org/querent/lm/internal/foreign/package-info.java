/**
 * The binary models of other toolkits: KenLM, Kaldi and Sphinx. None of these formats has a
 * checksum, so the readers trust nothing: sizes are checked against the file when it is opened, and
 * pointers when they are followed.
 */
package org.querent.lm.internal.foreign;
