/** The ARPA text form of back-off models, read as toolkits and editors write it. */
package org.querent.lm.internal.arpa;
