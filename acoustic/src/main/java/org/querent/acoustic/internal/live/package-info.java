/** Scores for audio that cannot be held whole: long recordings and live input. Not public API. */
package org.querent.acoustic.internal.live;
