package org.onsetry.core.input;

import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.io.MoreFiles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Makes the files and folders that hold a person's data. Only their owner can open them, and their
 * names are on the disk when a method returns. A disk with no permissions, such as FAT, keeps none.
 */
public final class PrivateFiles {
  private static final Set<PosixFilePermission> FILE = PosixFilePermissions.fromString("rw-------");
  private static final Set<PosixFilePermission> FOLDER =
      PosixFilePermissions.fromString("rwx------");

  /** How much goes to the disk at a time. */
  private static final int SYNCED_BYTES = 256 << 10;

  private PrivateFiles() {}

  /** Refuses a place where nothing can be stored, before any work is spent on it. */
  public static void requireWritable(Path folder) {
    requireWritable(folder, folder.toString());
  }

  /** The same, naming what the user asked to store there. */
  public static void requireWritable(Path folder, String asked) {
    Path existing = folder.toAbsolutePath().normalize();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing)) {
      throw new BadInputException(
          "%s: nothing can be written in %s, which is no folder. Name another place."
              .formatted(asked, existing));
    }
    if (!Files.isWritable(existing)) {
      throw new BadInputException(
          "%s: nothing can be written in %s. It is read-only or another user's: change its permissions, or use another place."
              .formatted(asked, existing));
    }
  }

  /** Makes a folder and those above it. Any that is there already stays as it is. */
  public static void createFolders(Path path) throws IOException {
    Path folder = path.toAbsolutePath();
    Path parent = folder.getParent();
    if (parent == null || Files.isDirectory(folder)) {
      return;
    }
    createFolders(parent);
    try {
      Files.createDirectory(folder, fromTheStart(folder, FOLDER));
      restrictAcl(folder);
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(folder)) {
        throw e;
      }
    }
    AtomicFiles.syncFolderOf(folder);
  }

  /**
   * As {@link #createFolders}, and closes one that was made for the purpose and is still empty. One
   * with other things in it may be a home or a project, whose permissions are not ours to change.
   */
  public static void claimFolder(Path folder) throws IOException {
    if (Files.isDirectory(folder) && MoreFiles.listFiles(folder).isEmpty()) {
      try {
        if (isPosix(folder)) {
          Files.setPosixFilePermissions(folder, FOLDER);
        }
      } catch (FileSystemException notOursToChange) {
        // It is another user's, or on a disk that has no permissions.
      }
      restrictAcl(folder);
    }
    createFolders(folder);
  }

  /** Makes an empty file, which must not exist yet. */
  @CanIgnoreReturnValue
  public static Path createFile(Path file) throws IOException {
    create(file);
    AtomicFiles.syncFolderOf(file);
    return file;
  }

  /** Makes a file with these contents. It must not exist yet. */
  public static void createFile(Path file, byte[] bytes) throws IOException {
    Files.write(createFile(file), bytes, WRITE, SYNC);
  }

  /** Writes a file whole, so that a reader or a crash finds the old or the new. */
  public static void replace(Path file, byte[] bytes) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + "." + System.nanoTime() + ".part");
    try {
      replace(file, draft, List.of(bytes));
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The same for a file's only writer, who can use again the draft that a crash has left. */
  public static void replace(Path file, Path draft, Iterable<byte[]> pieces) throws IOException {
    if (!Files.exists(draft)) {
      create(draft);
    }
    // Not a channel, which closes itself on a thread that is shutting down.
    try (OutputStream out =
        new BufferedOutputStream(
            Files.newOutputStream(draft, WRITE, TRUNCATE_EXISTING, SYNC), SYNCED_BYTES)) {
      for (byte[] piece : pieces) {
        out.write(piece);
      }
    }
    AtomicFiles.replace(draft, file);
  }

  private static void create(Path file) throws IOException {
    Files.createFile(file, fromTheStart(file, FILE));
    restrictAcl(file);
  }

  private static FileAttribute<?>[] fromTheStart(Path path, Set<PosixFilePermission> permissions) {
    return isPosix(path)
        ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(permissions)}
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** For Windows. A list given at creation would be merged with the inherited one. */
  private static void restrictAcl(Path path) throws IOException {
    AclFileAttributeView view = Files.getFileAttributeView(path, AclFileAttributeView.class);
    if (view == null) {
      return;
    }
    try {
      List<AclEntry> entries = new ArrayList<>();
      for (UserPrincipal owner : owners(path)) {
        AclEntry.Builder entry =
            AclEntry.newBuilder()
                .setType(AclEntryType.ALLOW)
                .setPrincipal(owner)
                .setPermissions(AclEntryPermission.values());
        if (Files.isDirectory(path)) {
          entry.setFlags(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT);
        }
        entries.add(entry.build());
      }
      view.setAcl(entries);
    } catch (FileSystemException notOursToChange) {
      // A share may forbid it, and FAT has no lists. Recording matters more.
    }
  }

  /** What an elevated program makes belongs to Administrators, and its user needs it later too. */
  private static Set<UserPrincipal> owners(Path path) throws IOException {
    Set<UserPrincipal> owners = new LinkedHashSet<>(List.of(Files.getOwner(path)));
    try {
      owners.add(
          path.getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName(System.getProperty("user.name")));
    } catch (UserPrincipalNotFoundException notByThatName) {
      // A domain account while its controller is out of reach, which is the owner anyway.
    }
    return owners;
  }
}
