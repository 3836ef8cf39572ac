package dev.patchwork.cluster;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Optional;

/** Whether a file or folder is one user's alone. */
final class FilePrivacy {
  private FilePrivacy() {}

  static boolean hasModes(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** What is wrong, worded to follow the path. */
  static Optional<String> fault(Path path, UserPrincipal user) throws IOException {
    if (Files.isSymbolicLink(path)) {
      return Optional.of("is a link");
    }
    if (!Files.exists(path)) {
      return Optional.of("is missing");
    }
    return hasModes(path) ? faultOfMode(path, user) : faultOfList(path, user);
  }

  private static Optional<String> faultOfMode(Path path, UserPrincipal user) throws IOException {
    PosixFileAttributes file =
        Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (!file.owner().equals(user)) {
      return Optional.of("belongs to the user " + file.owner().getName());
    }
    String mode = PosixFilePermissions.toString(file.permissions());
    return mode.endsWith("------")
        ? Optional.empty()
        : Optional.of("is open to other users (" + mode + ")");
  }

  /** Windows keeps a user's own folders private, and what is in them inherits their readers. */
  private static Optional<String> faultOfList(Path path, UserPrincipal user) throws IOException {
    List<UserPrincipal> inherited = readers(path.resolveSibling("."));
    return readers(path).stream()
        .filter(reader -> !reader.equals(user) && !inherited.contains(reader))
        .findFirst()
        .map(reader -> "is open to " + reader.getName());
  }

  private static List<UserPrincipal> readers(Path path) throws IOException {
    AclFileAttributeView view = Files.getFileAttributeView(path, AclFileAttributeView.class);
    if (view == null) {
      throw new IOException("its file system has no permissions");
    }
    return view.getAcl().stream()
        .filter(entry -> entry.type() == AclEntryType.ALLOW)
        .filter(entry -> entry.permissions().contains(AclEntryPermission.READ_DATA))
        .map(AclEntry::principal)
        .toList();
  }
}
