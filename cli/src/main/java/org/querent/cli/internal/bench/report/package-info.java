/** Writes a benchmark's results as JSON, as Markdown tables, and as a page with SVG plots. */
package org.querent.cli.internal.bench.report;
