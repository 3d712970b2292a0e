package org.querent.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Names a process as {@code MACHINE-PID}. Jobs on many hosts and in many containers write to one
 * folder, and a process id says nothing outside its own. File locks would not do in its place: on
 * some network file systems each host has its own.
 */
final class Owner {
  private static final String MACHINE = Integer.toHexString(machine().hashCode()) + "-";

  private Owner() {}

  static String current() {
    return of(ProcessHandle.current().pid());
  }

  static String of(long pid) {
    return MACHINE + pid;
  }

  /** Whether {@code owner} names a process of this machine that has ended. */
  static boolean isDead(String owner) {
    if (!owner.startsWith(MACHINE)) {
      return false;
    }
    String pid = owner.substring(MACHINE.length());
    return pid.matches("[0-9]{1,10}") && ProcessHandle.of(Long.parseLong(pid)).isEmpty();
  }

  private static String machine() {
    // Another user's processes may be hidden.
    String user = System.getProperty("user.name");
    try {
      return user
          + Files.readAllLines(Path.of("/proc/sys/kernel/hostname"))
          + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException | UnsupportedOperationException notLinux) {
      // Asking the resolver for the host's name can take seconds.
      return user + System.getenv("COMPUTERNAME") + System.getenv("HOSTNAME");
    }
  }
}
