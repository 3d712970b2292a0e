/** From the inputs of a command line to utterances with scores. Not public API. */
package org.querent.acoustic.internal.input;
