/** The forms of {@code querent decode} that answer while their input is still open. */
package org.querent.cli.internal.live;
