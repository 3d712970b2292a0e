/** What the formats share, and the table that tells them apart. Not a public interface. */
package org.querent.lm.internal;
