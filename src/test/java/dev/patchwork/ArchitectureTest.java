package dev.patchwork;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> DOWNWARDS =
      Stream.of(
              ".cli..",
              "",
              ".report..",
              ".cluster..",
              ".experiment..",
              ".theory..",
              ".results..",
              ".engine..",
              ".dynamics..",
              ".observation..",
              ".scenario..",
              ".model..",
              ".expression..")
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
}
