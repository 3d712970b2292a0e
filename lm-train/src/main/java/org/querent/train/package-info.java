/** Trains n-gram language models from text or from counts; start at {@code Trainer}. */
package org.querent.train;
