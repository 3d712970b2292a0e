package org.querent.lm;

/** When the pages of a mapped model come into memory. */
public enum LoadMode {
  /** Each page when a query first touches it: the quickest start and the least memory. */
  LAZY,
  /** All pages when the model is opened. */
  POPULATE,
  /** All pages when the model is opened, and the system may not evict them. */
  LOCK
}
