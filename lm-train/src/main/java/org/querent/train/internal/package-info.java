/** The steps of training, from the files to the model. */
package org.querent.train.internal;
