/** Speech recognition from Java. {@link org.querent.decoder.Recognizer} is the front door. */
package org.querent.decoder;
