package dev.patchwork.files;

import dev.patchwork.model.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where the files that a scenario names are looked for. */
public sealed interface InputFolder {
  /** Ahead of the name of a bundled scenario's data file, which then needs no copy on disk. */
  String BUNDLED = "example:";

  Pattern WITH_SHEET = Pattern.compile("(?is)(.*?\\.xls[xm])#(.+)");

  /** Reads a file of at most {@code limit} bytes, or throws an InputException that says why not. */
  default InputFile read(String name, int limit) {
    Matcher parts = WITH_SHEET.matcher(name);
    return parts.matches()
        ? find(parts.group(1), limit).withSheet(parts.group(2))
        : find(name, limit);
  }

  /** Likewise, by a name without a sheet. */
  InputFile find(String name, int limit);

  /** Directories, of which the first that has the file supplies it. */
  record OnDisk(List<Path> directories) implements InputFolder {
    public static OnDisk around(Path file) {
      Path parent = file.getParent();
      return new OnDisk(List.of(parent == null ? file.getFileSystem().getPath("") : parent));
    }

    @Override
    public InputFile find(String name, int limit) {
      if (name.contains("://") || name.matches("(?s)[/\\\\]{2}.*")) {
        throw new InputException(name + ": only local files can be read, not a URL or a share");
      }
      // First, as Windows allows no colon in a file's name.
      if (name.startsWith(BUNDLED)) {
        return bundled(name);
      }
      try {
        for (Path directory : directories) {
          // macOS may store an accent apart from its letter.
          for (String spelt : List.of(name, Normalizer.normalize(name, Normalizer.Form.NFD))) {
            if (Files.exists(directory.resolve(spelt))) {
              return read(directory.resolve(spelt), limit);
            }
          }
        }
        return read(directories.get(0).resolve(name), limit);
      } catch (InvalidPathException e) {
        throw new InputException(name + ": is not a valid file name");
      }
    }

    private static InputFile bundled(String name) {
      String file = name.substring(BUNDLED.length());
      try (InputStream in =
          file.matches("[\\w-]+\\.\\w+")
              ? InputFolder.class.getResourceAsStream("/dev/patchwork/scenarios/data/" + file)
              : null) {
        if (in == null) {
          throw new InputException(name + ": no such bundled file");
        }
        return InputFile.of(name, in.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public static InputFile read(Path file, int limit) {
      if (Files.isDirectory(file)) {
        throw new InputException(file + ": is a folder, not a file");
      }
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = Files.size(file) > limit ? null : in.readNBytes(limit + 1);
        if (bytes == null || bytes.length > limit) {
          throw new InputException(
              file + ": is larger than the limit of " + (limit >> 20) + " MiB");
        }
        return new InputFile(file.toString(), file, bytes, limit, "");
      } catch (NoSuchFileException e) {
        throw new InputException(file + ": no such file");
      } catch (AccessDeniedException e) {
        throw new InputException(file + ": permission denied");
      } catch (IOException e) {
        throw new InputException(file + ": cannot be read: " + e.getMessage());
      }
    }
  }

  /** The files that travel with a scenario's text. */
  record InMemory(Map<String, byte[]> files) implements InputFolder {
    @Override
    public InputFile find(String name, int limit) {
      byte[] bytes = files.get(name);
      if (bytes == null && name.startsWith(BUNDLED)) {
        return OnDisk.bundled(name);
      }
      if (bytes == null) {
        throw new InputException(name + ": no such file came with the scenario's text");
      }
      return new InputFile(name, null, bytes, limit, "");
    }
  }
}
