package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.patchwork.model.InputException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PersonalKeyTest {
  @TempDir Path home;
  @TempDir Path temporary;

  @Test
  void processesThatStartTogetherGetOnePrivateKey() throws Exception {
    Callable<byte[]> start = () -> Files.readAllBytes(PersonalKey.locate(home, temporary));
    ExecutorService threads = Executors.newFixedThreadPool(2);
    List<Future<byte[]>> keys = threads.invokeAll(List.of(start, start));
    threads.shutdown();
    Path file = home.resolve(".patchwork-key/key.p12");
    assertThat(keys.get(0).get()).isEqualTo(keys.get(1).get()).isEqualTo(start.call());
    assertThat(mode(file)).isEqualTo("rw-------");
    assertThat(mode(file.getParent())).isEqualTo("rwx------");
    assertThat(home.toFile().list()).containsExactly(".patchwork-key");
    assertThat(temporary).isEmptyDirectory();

    Files.delete(file);
    assertThat(start.call()).isNotEqualTo(keys.get(0).get());
  }

  @Test
  void withoutAHomeTheKeyIsInTheTemporaryFolder() throws IOException {
    Path file = PersonalKey.locate(home.resolve("absent"), temporary);
    assertThat(file).startsWith(temporary).isEqualTo(PersonalKey.locate(Path.of("?"), temporary));
    assertThat(mode(file.getParent())).isEqualTo("rwx------");
    assertThatThrownBy(() -> PersonalKey.locate(home.resolve("a"), home.resolve("b")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--key-store");
  }

  @ParameterizedTest
  @CsvSource({
    "rwx------, rw-r--r--, key.p12 is open to other users (rw-r--r--)",
    "rwxrwx---, rw-------, .patchwork-key is open to other users (rwxrwx---)",
    "rwx------, rw-------, key.p12 is damaged"
  })
  void anUnfitKeyIsRefused(String ofFolder, String ofFile, String cause) throws IOException {
    Path folder = Files.createDirectory(home.resolve(".patchwork-key"));
    Path file = Files.writeString(folder.resolve("key.p12"), "no key");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(ofFolder));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(ofFile));
    assertThatThrownBy(() -> ClusterKeys.ofUser(PersonalKey.locate(home, temporary)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, "delete the folder " + folder + " ");
  }

  @Test
  void aLinkIsRefused() throws IOException {
    Files.createSymbolicLink(home.resolve(".patchwork-key"), temporary);
    assertThatThrownBy(() -> PersonalKey.locate(home, temporary)).hasMessageContaining("is a link");
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aFolderOfAnotherUserIsRefused() throws IOException {
    try (FileSystem unix =
        Jimfs.newFileSystem(Configuration.unix().toBuilder().setAttributeViews("posix").build())) {
      Path folder = Files.createDirectory(unix.getPath("/key"));
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      Files.setOwner(folder, user(unix, "other"));
      assertThat(FilePrivacy.fault(folder, user(unix, "other"))).isEmpty();
      assertThat(FilePrivacy.fault(folder, user(unix, "me"))).contains("belongs to the user other");
    }
  }

  @Test
  void onWindowsAKeyHasNoReaderThatTheHomeFolderLacks() throws IOException {
    try (FileSystem windows =
        Jimfs.newFileSystem(
            Configuration.windows().toBuilder().setAttributeViews("basic", "acl").build())) {
      Path folder = Files.createDirectories(windows.getPath("C:\\Users\\me\\key"));
      allow(folder.getParent(), "SYSTEM");
      allow(folder, "SYSTEM");
      assertThat(FilePrivacy.fault(folder, user(windows, "me"))).isEmpty();
      allow(folder, "Everyone");
      assertThat(FilePrivacy.fault(folder, user(windows, "me"))).contains("is open to Everyone");
    }
  }

  private static void allow(Path path, String reader) throws IOException {
    AclEntry entry =
        AclEntry.newBuilder()
            .setType(AclEntryType.ALLOW)
            .setPrincipal(user(path.getFileSystem(), reader))
            .setPermissions(AclEntryPermission.READ_DATA)
            .build();
    Files.setAttribute(path, "acl:acl", List.of(entry));
  }

  private static UserPrincipal user(FileSystem system, String name) throws IOException {
    return system.getUserPrincipalLookupService().lookupPrincipalByName(name);
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
