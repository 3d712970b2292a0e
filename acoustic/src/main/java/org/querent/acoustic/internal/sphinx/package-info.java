/** CMU Sphinx models: their files, their front end and their tied mixtures. Not public API. */
package org.querent.acoustic.internal.sphinx;
