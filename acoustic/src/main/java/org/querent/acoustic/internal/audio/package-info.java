/** Sound files as streams of mono samples. Not public API. */
package org.querent.acoustic.internal.audio;
