package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import dev.patchwork.Cli;
import dev.patchwork.cluster.Fleet.Member;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.DefaultSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may join, and what is said when nobody does. */
@Tag("slow")
class JoiningTest {
  private static final String SCENARIO = Fleet.MODEL + "run { until = 5, replicates = 20 }";

  @TempDir Path dir;

  @Test
  void onlyAPeerWithATrustedCertificateJoins() throws Exception {
    Path keys = keyStore("trusted");
    Path foreign = keyStore("foreign");
    // The stranger trusts the driver, so it is the driver's check that keeps it out.
    char[] password = Fleet.PASSWORD.toCharArray();
    KeyStore store = KeyStore.getInstance(foreign.toFile(), password);
    store.setCertificateEntry(
        "driver", KeyStore.getInstance(keys.toFile(), password).getCertificate("trusted"));
    try (OutputStream file = Files.newOutputStream(foreign)) {
      store.store(file, password);
    }
    try (Fleet fleet = new Fleet(dir)) {
      Member driver =
          fleet.runWith(
              List.of("-Djavax.net.debug=ssl:handshake"),
              SCENARIO,
              1,
              "--key-store",
              keys,
              "--verbose");
      Member stranger = fleet.worker("--key-store", foreign);
      driver.awaitSaying("Fatal (CERTIFICATE_UNKNOWN)");
      assertThat(stranger.exits(1))
          .contains("does not trust the certificate in --key-store " + foreign)
          .doesNotContain("timed out");
      driver.awaitSaying("failed the TLS handshake");
      assertThat(fleet.worker("--key-store", keyStore("other")).exits(1))
          .contains("has a certificate that --key-store");
      assertThat(fleet.worker().exits(1)).contains("does not have your key", "--key-store");
      assertThat(fleet.worker("--key-store", keys).exits(0)).contains("Joined");
      assertThat(driver.exits(0)).containsOnlyOnce("is JOINING, ").doesNotContain(Fleet.PASSWORD);
      assertThat(stranger.said()).doesNotContain("Joined");
      fleet.assertSameAsLocal(SCENARIO, "totals", "summary");
    }
  }

  /** To Patchwork, another user is one who has another key. */
  @Test
  void byDefaultOnlyTheRunsOwnUserJoins() throws Exception {
    List<String> owner = List.of("-Duser.home=" + Files.createDirectory(dir.resolve("owner")));
    try (Fleet fleet = new Fleet(dir)) {
      Member stranger = fleet.worker();
      Member driver = fleet.runWith(owner, SCENARIO, 1, "--verbose");
      assertThat(stranger.exits(1))
          .contains("does not have your key", "start the worker as the driver's user")
          .doesNotContain("Joined", "timed out", "\tat ");
      driver.awaitSaying("belongs to another user");
      assertThat(fleet.workerWith(owner).exits(0)).contains("Joined");
      assertThat(driver.exits(0)).containsOnlyOnce("is JOINING, ");
      fleet.assertSameAsLocal(SCENARIO, "totals", "summary");
    }
  }

  @Test
  void aWorkerSaysSoIfAnotherProgramHasThePort() throws Exception {
    try (ServerSocket other = new ServerSocket(0, 9, InetAddress.getByName("127.0.0.1"))) {
      new Thread(() -> hangUpOnAll(other)).start();
      Cli worker = Cli.run("worker", "--join", "127.0.0.1:" + other.getLocalPort());
      assertThat(worker.code()).isEqualTo(1);
      assertThat(worker.err()).contains("another program or an older Patchwork");
    }
  }

  private static void hangUpOnAll(ServerSocket server) {
    try {
      while (true) {
        server.accept().close();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  @Test
  void aWorkerWithoutADriverTimesOut() throws IOException {
    try (Fleet fleet = new Fleet(dir)) {
      Cli worker = Cli.run("worker", "--join", fleet.address, "--join-timeout", 3);
      assertThat(worker.code()).isEqualTo(1);
      assertThat(worker.err()).contains("timed out after 3 s with no driver");
    }
  }

  @Test
  void anotherVersionIsRefusedAndTheWaitCanBeInterrupted() throws Exception {
    Path other = Files.createDirectories(dir.resolve("other/dev/patchwork"));
    Files.writeString(other.resolve("version.txt"), "0.0.1");
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(SCENARIO, 1);
      Member worker = fleet.workerWith(List.of("-Xbootclasspath/a:" + dir.resolve("other")));
      assertThat(worker.exits(2))
          .contains("this worker 0.0.1", "the driver has version " + DefaultSettings.version());
      driver.awaitSaying("it has version 0.0.1").process().destroy();
      assertThat(driver.exits(130)).doesNotContain("joined with");
      Cli.run("resume", fleet.out).succeeded();
      fleet.assertSameAsLocal(SCENARIO, "totals");
    }
  }

  @Test
  void workersThatNeverArriveGiveATimeOut() throws IOException {
    try (Fleet fleet = new Fleet(dir)) {
      Cli run =
          Cli.run(
              "run",
              Cli.write(dir, SCENARIO),
              "--out",
              fleet.out,
              "--listen",
              fleet.address,
              "--workers",
              2,
              "--join-timeout",
              1);
      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err()).contains("timed out after 1 s with 0 of 2 workers");
    }
  }

  @Test
  void withoutASurvivorTheRunFailsAndCanBeResumed() throws Exception {
    String scenario =
        Fleet.MODEL
            + "run { until = 1e6, every = 1e4 }, initial.X = 30\n"
            + "interventions = [{ every = 10, set { X = 5 } }]";
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(scenario, 1);
      Member worker = fleet.worker();
      fleet.awaitNewCheckpoint(driver.awaitSaying("handed to 1 worker"));
      worker.process().destroy();
      worker.exits(130);
      assertThat(driver.exits(1)).contains("no worker is left", "resume");
      Cli.run("resume", fleet.out).succeeded();
      fleet.assertSameAsLocal(scenario, "totals");
    }
  }

  @Test
  void aLocalRunLoadsNoClusterClass() throws Exception {
    try (Fleet fleet = new Fleet(dir)) {
      List<Object> command = List.of("run", Cli.write(dir, SCENARIO), "--out", fleet.out);
      assertThat(fleet.start(List.of("-verbose:class"), command).exits(0).lines())
          .anyMatch(line -> line.contains("dev.patchwork.actors.Coordinator"))
          .noneMatch(
              line ->
                  line.matches(
                      ".* (dev\\.patchwork\\.cluster|akka\\.cluster|akka\\.remote\\.artery)\\..*"));
    }
  }

  /** A node gets its address only from these settings, and making them touches no socket. */
  @Test
  void anAddressOtherThanLoopbackNeedsTls() throws Exception {
    Endpoint outside =
        new Endpoint(InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1}), 25520);
    Duration time = Duration.ofSeconds(1);
    ClusterAccess plain = new ClusterAccess(Optional.empty(), "", time, time);
    assertThatThrownBy(() -> plain.config(outside, List.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs TLS");

    Path keys = keyStore("trusted");
    Config secured =
        new ClusterAccess(Optional.of(keys), Fleet.PASSWORD, time, time).config(outside, List.of());
    assertThat(secured.getString("akka.remote.artery.transport")).isEqualTo("tls-tcp");
    assertThat(secured.root().render()).doesNotContain(Fleet.PASSWORD);
    assertThat(secured.getBoolean("akka.actor.allow-java-serialization")).isFalse();
    assertThatThrownBy(() -> new ClusterAccess(Optional.of(keys), "wrong", time, time))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(ClusterAccess.PASSWORD);
  }

  @ParameterizedTest
  @CsvSource({
    "--workers 2, needs both",
    "--listen 127.0.0.1:1, needs both",
    "--join-timeout 5, needs both",
    "--listen 127.0.0.1:1 --workers 0, --workers must be",
    "--listen 127.0.0.1 --workers 1, give a port",
    "--listen 127.0.0.1:70000 --workers 1, expected HOST:PORT",
    "--listen 127.0.0.1:1 --workers 1 --failure-timeout 0, --failure-timeout must be",
    "--listen 127.0.0.1:1 --workers 1 --key-store absent.p12, no such file",
    "--listen 127.0.0.1:1 --workers 1 --set run.method=ode --set run.replicates=1, does not run on workers"
  })
  void badOptionsAreRefusedBeforeAFolderIsMade(String options, String message) {
    Path out = dir.resolve("out");
    Stream<Object> command = Stream.of("run", Cli.write(dir, SCENARIO), "--out", out);
    Cli run = Cli.run(Stream.concat(command, Stream.of(options.split(" "))).toArray());
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(out).doesNotExist();
  }

  /** Made with the command in docs/cluster.md. */
  private Path keyStore(String name) throws Exception {
    Path file = dir.resolve(name + ".p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    ProcessBuilder command =
        new ProcessBuilder(
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-validity",
            "365",
            "-alias",
            name,
            "-dname",
            "CN=patchwork",
            "-keystore",
            file.toString(),
            "-storepass:env",
            ClusterAccess.PASSWORD);
    command.environment().put(ClusterAccess.PASSWORD, Fleet.PASSWORD);
    assertThat(command.start().waitFor()).isZero();
    return file;
  }
}
