package org.onsetry.app.rig;

import com.google.auto.service.AutoService;
import java.nio.file.Path;
import org.onsetry.app.check.FileCheck;
import org.onsetry.streams.rig.Rig;

/**
 * Checks a rig file by itself. {@code doctor --rig} checks it against the streams on the network.
 */
@AutoService(FileCheck.class)
public final class RigCheck implements FileCheck {
  @Override
  public String kind() {
    return "rig";
  }

  @Override
  public String check(Path file) {
    Rig rig = Rig.read(file);
    return rig.streams().isEmpty()
        ? "no streams"
        : "streams for " + String.join(", ", rig.streams().keySet());
  }
}
