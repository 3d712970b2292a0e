/** The decoder behind {@link org.querent.decoder.Recognizer} and the commands. Not public API. */
package org.querent.decoder.internal;
