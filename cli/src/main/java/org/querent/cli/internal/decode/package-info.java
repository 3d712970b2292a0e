/** The commands that build and search graphs. */
package org.querent.cli.internal.decode;
