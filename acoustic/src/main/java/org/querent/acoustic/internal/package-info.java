/** What the decoder needs of any acoustic model. Not public API. */
package org.querent.acoustic.internal;
