/** The commands, and what they share: the Spark context and Hadoop's file systems. */
package org.querent.spark.internal;
