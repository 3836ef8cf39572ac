package dev.patchwork.contract;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** A reference that shared code with the product would share its faults. */
class IndependenceTest {
  private static final String SUITE = "dev.patchwork.contract";
  private static final JavaClasses CLASSES = new ClassFileImporter().importPackages(SUITE);

  @Test
  void theReferenceAndTheFeaturesUseOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(SUITE + ".reference", SUITE + ".features")
        .and()
        .haveSimpleNameNotEndingWith("Test")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("java..", "org.jspecify..", SUITE + ".reference", SUITE + ".features")
        .check(CLASSES);
  }

  @Test
  void theSuiteReachesTheProductOnlyThroughItsApiAndCli() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "org.jspecify..",
            "org.junit..",
            "org.assertj..",
            "com.tngtech..",
            SUITE + "..",
            "dev.patchwork")
        .check(CLASSES);
  }
}
