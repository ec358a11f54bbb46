package org.onsetry.streams.lsl;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;

/** What liblsl gets from the C library, and Java has no access to. */
final class CRuntime {
  private CRuntime() {}

  /** Sets a variable in the environment that native code sees. */
  static void setEnvironment(String name, String value) {
    if (Platform.isWindows()) {
      NativeLibrary.getInstance("ucrtbase")
          .getFunction("_putenv_s")
          .invokeInt(new Object[] {name, value});
    } else {
      NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
          .getFunction("setenv")
          .invokeInt(new Object[] {name, value, 1});
    }
  }

  /** The name that outlets on this machine give. Unlike Java's, it asks no name server. */
  static String hostName() {
    byte[] name = new byte[256];
    NativeLibrary.getInstance(Platform.isWindows() ? "ws2_32" : Platform.C_LIBRARY_NAME)
        .getFunction("gethostname")
        .invokeInt(new Object[] {name, name.length - 1});
    return Native.toString(name, "UTF-8");
  }
}
