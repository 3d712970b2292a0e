/**
 * What {@code --model} can name: the built-in model, a Sphinx or CTC acoustic model, a folder made
 * by {@code querent graph}, or a Kaldi folder as it is. {@link
 * org.querent.decoder.internal.model.Models} tells them apart.
 */
package org.querent.decoder.internal.model;
