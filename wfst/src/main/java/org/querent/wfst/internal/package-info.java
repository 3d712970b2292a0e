/** Parts that other modules of Querent share. They may change in any release. */
package org.querent.wfst.internal;
