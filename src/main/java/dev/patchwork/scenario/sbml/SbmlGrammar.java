package dev.patchwork.scenario.sbml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The SBML elements and attributes that Patchwork understands. */
final class SbmlGrammar {
  /** Attributes without effect on a simulation in which amounts are counts. */
  static final Set<String> IGNORED_ATTRIBUTES =
      Set.of(
          words(
              """
              metaid sboTerm name units substanceUnits timeUnits volumeUnits areaUnits lengthUnits
              extentUnits spatialSizeUnits outside charge compartmentType speciesType"""));

  static final Set<String> IGNORED_ELEMENTS =
      Set.of(
          words(
              """
              notes annotation annotation-xml listOfUnitDefinitions listOfCompartmentTypes
              listOfSpeciesTypes listOfModifiers"""));

  static final Set<String> NUMBERS =
      Set.of(
          words("size spatialDimensions initialAmount initialConcentration value stoichiometry"));

  static final Set<String> FLAGS =
      Set.of(
          words(
              """
              constant hasOnlySubstanceUnits boundaryCondition reversible fast initialValue
              persistent useValuesFromTriggerTime"""));

  /** Each line: an element, its children, and after the bar its attributes. */
  private static final String ELEMENTS =
      """
      sbml model | level version
      model listOfFunctionDefinitions listOfCompartments listOfSpecies listOfParameters \
      listOfInitialAssignments listOfRules listOfConstraints listOfReactions listOfEvents |
      listOfFunctionDefinitions functionDefinition |
      functionDefinition math | id
      listOfCompartments compartment |
      compartment | id size spatialDimensions constant
      listOfSpecies species |
      species | id compartment initialAmount initialConcentration hasOnlySubstanceUnits \
      boundaryCondition constant
      listOfParameters parameter |
      parameter | id value constant
      listOfInitialAssignments initialAssignment |
      initialAssignment math | symbol
      listOfRules assignmentRule rateRule |
      rateRule math | variable
      assignmentRule math | variable
      listOfReactions reaction |
      reaction listOfReactants listOfProducts kineticLaw | id reversible fast compartment
      listOfReactants speciesReference |
      listOfProducts speciesReference |
      speciesReference | id species stoichiometry constant
      kineticLaw math listOfParameters listOfLocalParameters |
      listOfLocalParameters localParameter |
      localParameter | id value
      listOfEvents event |
      event trigger listOfEventAssignments | id useValuesFromTriggerTime
      trigger math | initialValue persistent
      listOfEventAssignments eventAssignment |
      eventAssignment math | variable
      """;

  private static final Set<String> MATH =
      Set.of(
          words(
              """
              apply ci cn csymbol lambda bvar piecewise piece otherwise degree logbase semantics
              plus minus times divide power root abs exp ln log floor ceiling factorial min max
              quotient rem eq neq lt leq gt geq and or xor not implies true false pi exponentiale notanumber infinity
              sin cos tan sec csc cot sinh cosh tanh sech csch coth
              arcsin arccos arctan arcsec arccsc arccot arcsinh arccosh arctanh arcsech arccsch arccoth"""));

  private static final Map<String, List<String>> CHILDREN = new HashMap<>();
  private static final Map<String, List<String>> ATTRIBUTES = new HashMap<>();

  static {
    for (String line : ELEMENTS.lines().toList()) {
      List<String> words = List.of(words(line));
      int bar = words.indexOf("|");
      CHILDREN.put(words.get(0), words.subList(1, bar));
      ATTRIBUTES.put(words.get(0), words.subList(bar + 1, words.size()));
    }
  }

  private SbmlGrammar() {}

  static boolean hasChild(String parent, String child) {
    return CHILDREN.getOrDefault(parent, List.of()).contains(child);
  }

  static List<String> attributes(String element) {
    return ATTRIBUTES.getOrDefault(element, List.of());
  }

  static boolean isMath(String element) {
    return MATH.contains(element);
  }

  private static String[] words(String text) {
    return text.strip().split("\\s+", -1);
  }
}
