/** Training text and count files as people save them, and the vocabulary that they give. */
package org.querent.train.internal.text;
