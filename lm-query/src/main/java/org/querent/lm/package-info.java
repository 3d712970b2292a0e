/**
 * N-gram language models of any size, queried in place from mapped files. Start at {@link
 * org.querent.lm.LanguageModels}.
 */
package org.querent.lm;
