/** Long jobs: a run through many inputs, with its output file and the journal that resumes it. */
package org.querent.cli.internal.job;
