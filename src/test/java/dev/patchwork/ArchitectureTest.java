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
              ".experiment..",
              ".theory..",
              ".results..",
              ".engine..",
              ".dynamics..",
              ".observation..",
              ".scenario..",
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
  void dynamicsKnowsNeitherAkkaNorFiles() {
    noClasses()
        .that()
        .resideInAPackage("..dynamics..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("akka..", "java.nio.file..")
        .check(CLASSES);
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
    forbid("..results..", "..engine..", "..dynamics..", "..scenario..");
  }

  @Test
  void theReportComputesNothing() {
    forbid("..report..", "..theory..", "..dynamics..", "..engine..");
  }

  @Test
  void methodsDoNotKnowEachOther() {
    List<String> methods =
        Stream.of("exact", "split", "leap", "langevin", "ode", "lottery")
            .map(name -> "..dynamics." + name)
            .toList();
    for (String user :
        Stream.concat(methods.stream(), Stream.of("..dynamics", "..kernel", "..engine")).toList()) {
      forbid(user, methods.stream().filter(method -> !method.equals(user)).toArray(String[]::new));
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
