package dev.patchwork.cli;

import dev.patchwork.model.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** In the C or POSIX locale Java cannot spell a file name that has a letter outside ASCII. */
public final class FileNameEncoding {
  private FileNameEncoding() {}

  /** The true cause of a failure, if it may be this. */
  static Optional<String> advice(String[] args, Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    boolean aboutFile =
        failure instanceof InvalidPathException
            || message.matches(
                "(?is).*(no such|path|file name|cannot (read|write|create)|folder).*");
    boolean garbled =
        isGarbled(String.join(" ", args))
            || isGarbled(message)
            || isGarbled(System.getProperty("user.dir"));
    return aboutFile && garbled
        ? Optional.of(
            "Java runs in a locale whose file names are ASCII only, and a name here has other letters; set LC_ALL=C.UTF-8, as the patchwork launcher does")
        : Optional.empty();
  }

  /** Java would make such a path in a second folder, with question marks for the letters. */
  public static void requireReachable(Path path) {
    if (!path.isAbsolute() && isGarbled(System.getProperty("user.dir"))) {
      throw new InputException("cannot create " + path + " in the current folder");
    }
  }

  private static boolean isGarbled(String text) {
    return System.getProperty("sun.jnu.encoding", "").matches("ANSI_X3.4-1968|US-ASCII")
        && text.chars().anyMatch(c -> c > 127);
  }
}
