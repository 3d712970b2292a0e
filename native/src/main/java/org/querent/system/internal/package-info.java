/**
 * What the JVM lacks. Each class says so when the system cannot oblige, and JNA is loaded only by
 * the first call that needs it.
 */
package org.querent.system.internal;
