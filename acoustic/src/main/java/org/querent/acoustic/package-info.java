/** Audio, and the acoustic scores that the search reads. */
package org.querent.acoustic;
