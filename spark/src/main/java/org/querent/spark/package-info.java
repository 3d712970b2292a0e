/** The main class for spark-submit. */
package org.querent.spark;
