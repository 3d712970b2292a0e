/** The signal processing that front ends share. Not public API. */
package org.querent.acoustic.internal.features;
