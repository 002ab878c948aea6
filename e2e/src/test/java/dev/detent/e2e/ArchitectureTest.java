package dev.detent.e2e;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] PURE = {
    "dev.detent.cron..",
    "dev.detent.schemas..",
    "dev.detent.scheduler.core..",
    "dev.detent.executor.core..",
    "dev.detent.executor.task.."
  };

  private static final Set<String> CLOCKS_AND_DICE =
      Set.of(
          "currentTimeMillis",
          "nanoTime",
          "systemUTC",
          "systemDefaultZone",
          "system",
          "systemDefault",
          "now",
          "randomUUID",
          "random",
          "current");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("testkit"))
          .importPackages("dev.detent");

  private static ArchRule readNoClock(String... packages) {
    return noClasses()
        .that()
        .resideInAnyPackage(packages)
        .should()
        .callMethodWhere(
            describe(
                "reads a clock or draws a random value",
                (JavaMethodCall call) ->
                    call.getTargetOwner().getPackageName().startsWith("java.")
                        && CLOCKS_AND_DICE.contains(call.getName())));
  }

  @Test
  void modulesDependOnlyDownwards() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cron")
        .definedBy("dev.detent.cron..")
        .layer("schemas")
        .definedBy("dev.detent.schemas..")
        .layer("kafka")
        .definedBy("dev.detent.kafka..")
        .layer("scheduler")
        .definedBy("dev.detent.scheduler..")
        .layer("executor")
        .definedBy("dev.detent.executor..")
        .layer("api")
        .definedBy("dev.detent.api..")
        .layer("cli")
        .definedBy("dev.detent.cli..")
        .whereLayer("cron")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayOnlyAccessLayers("cron")
        .whereLayer("kafka")
        .mayOnlyAccessLayers("schemas")
        .whereLayer("scheduler")
        .mayOnlyAccessLayers("cron", "schemas", "kafka")
        .whereLayer("executor")
        .mayOnlyAccessLayers("schemas", "kafka")
        .whereLayer("api")
        .mayOnlyAccessLayers("cron", "schemas", "kafka", "scheduler")
        .check(PRODUCT);
  }

  @Test
  void theCoresKnowNeitherKafkaNorKubernetesNorTheirHosts() {
    noClasses()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "io.kubernetes..",
            "okhttp3..",
            "java.net..",
            "dev.detent.kafka..",
            "dev.detent.scheduler",
            "dev.detent.scheduler.store..",
            "dev.detent.executor",
            "dev.detent.executor.host..",
            "dev.detent.executor.pod..",
            "dev.detent.executor.process..")
        .check(PRODUCT);
  }

  @Test
  void theCoresReadNoClock() {
    readNoClock(PURE).check(PRODUCT);
    assertThat(readNoClock("dev.detent.kafka..").evaluate(PRODUCT).hasViolation())
        .as("the rule notices a host's clock")
        .isTrue();
  }

  @Test
  void onlyThePodRuntimeKnowsKubernetesAndItKeepsTypedPodsOffTheWire() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.detent.executor.pod..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.kubernetes..")
        .check(PRODUCT);
    noClasses().should().dependOnClassesThat().haveSimpleName("V1Pod").check(PRODUCT);
  }
}
