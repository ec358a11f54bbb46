package org.onsetry.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/org/onsetry/v1/"))
          .importPackages("org.onsetry");

  @Test
  void dependenciesPointOneWay() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name : "core signal streams decoding training study simulator app".split(" ", -1)) {
      layers = layers.layer(name).definedBy("org.onsetry." + name + "..");
    }
    layers
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("signal")
        .mayNotAccessAnyLayer()
        .whereLayer("streams")
        .mayOnlyAccessLayers("core", "signal")
        .whereLayer("decoding")
        .mayOnlyAccessLayers("core", "signal", "streams")
        .whereLayer("training")
        .mayOnlyAccessLayers("core", "signal", "streams", "decoding")
        .whereLayer("study")
        .mayOnlyAccessLayers("core")
        .whereLayer("simulator")
        .mayOnlyAccessLayers("core", "signal", "streams")
        .check(PRODUCT);
  }

  @Test
  void signalHasNoFilesAndNoThreads() {
    noClasses()
        .that()
        .resideInAPackage("org.onsetry.signal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .check(PRODUCT);
  }

  @Test
  void packagesAreNamedForTheDomain() {
    noClasses().should().resideInAnyPackage("..util..", "..impl..").check(PRODUCT);
  }
}
