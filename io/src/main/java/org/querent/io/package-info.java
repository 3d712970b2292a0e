/** What every Querent library shares with its callers: the input error, and progress reports. */
package org.querent.io;
