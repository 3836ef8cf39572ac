package dev.patchwork.dynamics.gillespie;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.contract.ContractCase;
import dev.patchwork.contract.ContractMethod;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.SparseKernel;
import dev.patchwork.dynamics.rejection.BracketKernel;
import dev.patchwork.model.Goal;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The contract suite cannot look inside the product, so this checks that it reaches both kernels.
 */
@Tag("slow")
class ContractKernelsTest {
  @TempDir Path dir;

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "SPLIT", "EXACT_BY_REJECTION"})
  void casesGetTheKernelThatTheSuiteExpects(ContractMethod method) {
    for (boolean sparse : List.of(false, true)) {
      List<ContractCase> cases =
          ContractCase.largeOfFirstRound()
              .filter(test -> test.needsSparseKernel() == sparse)
              .filter(
                  test ->
                      !(kernel(test.write(method, dir))
                          .getClass()
                          .getSimpleName()
                          .equals("ThinningKernel")))
              .limit(3)
              .toList();
      assertThat(cases).hasSize(3);
      for (ContractCase test : cases) {
        Class<?> large =
            method == ContractMethod.EXACT_BY_REJECTION ? BracketKernel.class : SparseKernel.class;
        assertThat(large.isInstance(kernel(test.write(method, dir))))
            .as("%s", test)
            .isEqualTo(sparse);
      }
    }
  }

  private static Kernel kernel(Path file) {
    Scenario scenario = ScenarioLoader.load(file, List.of("sweep=null"));
    TrialSetup setup =
        new TrialSetup(scenario.at(0), Goal.of(scenario.outcomes()), Execution.PLAIN);
    BlockLayout layout = BlockLayout.of(scenario.space(), 1000);
    return ((GillespieDynamics) new ExactDynamics(setup, null)).patches(layout, 0).kernel;
  }
}
