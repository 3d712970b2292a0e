/** Files as every module reads and writes them. Not public API. */
package org.querent.io.internal;
