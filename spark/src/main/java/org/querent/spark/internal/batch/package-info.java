/**
 * Decoding and rescoring. The driver cuts the inputs into shards, and each task runs the ordinary
 * command on one, with models that its executor loaded once.
 */
package org.querent.spark.internal.batch;
