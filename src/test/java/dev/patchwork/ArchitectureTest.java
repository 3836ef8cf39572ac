package dev.patchwork;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> DOWNWARDS =
      Stream.of(
              ".cli..",
              ".session..",
              "",
              ".curves..",
              ".report..",
              ".cluster..",
              ".run..",
              ".actors..",
              ".study..",
              ".theory..",
              ".results..",
              ".simulation..",
              ".scenario..",
              ".dynamics..",
              ".observation..",
              ".files..",
              ".model..",
              ".expression..",
              ".random..")
          .map(name -> "dev.patchwork" + name)
          .toList();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Simulation.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void importsOnlyPointDown() {
    for (int layer = 1; layer < DOWNWARDS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(DOWNWARDS.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(DOWNWARDS.subList(0, layer).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void aReplicateKnowsNeitherAkkaNorFilesNorTheScenario() {
    for (String user : List.of("..dynamics..", "..simulation..")) {
      forbid(
          user,
          "akka..",
          "java.nio.file..",
          "..patchwork.files..",
          "..scenario..",
          "..model.plan..");
    }
    forbid("..study..", "akka..");
  }

  @Test
  void onlyTheCommandLineConfiguresLogging() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("ch.qos.logback..", "picocli..")
        .check(CLASSES);
  }

  @Test
  void theRunFolderKnowsNeitherTheEngineNorTheScenarioReader() {
    forbid("..results..", "..simulation..", "..dynamics..", "..scenario..");
  }

  @Test
  void theReportComputesNothing() {
    forbid("..report..", "..theory..", "..dynamics..", "..simulation..", "..actors..");
  }

  /**
   * Split builds on exact, and leap on both. An environment is sampled exactly under every method.
   */
  @Test
  void sharedCodeKnowsNoMethod() {
    String[] methods =
        Stream.of("exact", "split", "leap", "langevin", "ode", "lottery")
            .map(name -> "..dynamics." + name)
            .toArray(String[]::new);
    for (String user :
        List.of(
            "..dynamics",
            "..kernel",
            "..gillespie",
            "..simulation",
            "..actors",
            "..study",
            "..patchwork.run..",
            "..scenario..")) {
      forbid(user, methods);
    }
  }

  @Test
  void noClassNameIsUsedTwice() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .map(type -> type.getSimpleName()))
        .doesNotHaveDuplicates();
  }

  private static void forbid(String user, String... used) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used)
        .check(CLASSES);
  }
}
