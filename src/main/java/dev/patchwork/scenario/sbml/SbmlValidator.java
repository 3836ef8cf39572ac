package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.XmlInput;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Checks an SBML file and copies the parts that matter. JSBML skips what it does not know, reads a
 * bad or large number as 0 or NaN and keeps no lines, so it only ever sees this copy.
 */
final class SbmlValidator {
  private static final String SBML = "http://www.sbml.org/sbml/level";
  private static final String MATHML = "http://www.w3.org/1998/Math/MathML";
  private static final String SYMBOLS = "http://www.sbml.org/sbml/symbols/";
  private static final Set<String> VALUES =
      Set.of("value", "size", "initialAmount", "initialConcentration");
  private static final Pattern NOT_FINITE = Pattern.compile("NaN|[-+]?INF");
  private static final Pattern ID = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern DRAWING = Pattern.compile(".*/(layout|render|groups)/version\\d");

  private final XMLStreamReader xml;
  private final String label;
  private final InputProblems problems;
  private final StringBuilder copy = new StringBuilder();
  private final Set<String> ids = new HashSet<>();
  private final Set<String> localIds = new HashSet<>();
  private String core = "";
  private boolean inLaw;
  private int elements;

  private SbmlValidator(XMLStreamReader xml, String label, InputProblems problems) {
    this.xml = xml;
    this.label = label;
    this.problems = problems;
  }

  /** The copy, in which each element's metaid gives its line to {@link #line}. */
  static String copy(InputFile file, InputProblems problems) {
    try {
      SbmlValidator screen = new SbmlValidator(XmlInput.open(file), file.label(), problems);
      screen.document();
      problems.throwIfAny();
      return screen.copy.toString();
    } catch (XMLStreamException e) {
      throw XmlInput.malformed(file, e, problems);
    }
  }

  static String line(String metaId) {
    return metaId.isEmpty() ? "1" : metaId.substring(1, metaId.indexOf('.'));
  }

  private void document() throws XMLStreamException {
    while (xml.next() != XMLStreamConstants.START_ELEMENT) {
      if (xml.getEventType() == XMLStreamConstants.DTD) {
        throw problems.fatal(
            located("a DOCTYPE is refused, because it can name external entities"));
      }
    }
    core = namespace();
    if (!xml.getLocalName().equals("sbml") || !core.startsWith(SBML)) {
      throw problems.fatal(located("is not SBML: expected <sbml> in an SBML namespace"));
    }
    String level = attribute("level") + "/version" + attribute("version");
    if (!level.matches("2/version[1-5]|3/version[12]")) {
      throw problems.fatal(
          located(
              "SBML level "
                  + level.replace("/version", " version ")
                  + " is not supported; use level 2 or 3"));
    }
    if (!core.equals(
        SBML
            + (level.equals("2/version1") ? "2" : level)
            + (level.startsWith("3") ? "/core" : ""))) {
      throw problems.fatal(located("the level and version do not match the namespace " + core));
    }
    element("sbml");
    while (xml.hasNext()) {
      xml.next();
    }
  }

  private void element(String name) throws XMLStreamException {
    if (name.equals("kineticLaw")) {
      inLaw = true;
      localIds.clear();
    }
    copy.append('<').append(name);
    write(
        name.equals("sbml") ? "xmlns" : "metaid",
        name.equals("sbml") ? core : "_" + xml.getLocation().getLineNumber() + "." + elements++);
    attributes(name);
    copy.append('>');
    Set<String> seen = new HashSet<>();
    while (nextChild()) {
      String child = xml.getLocalName();
      boolean ours = namespace().equals(child.equals("math") ? MATHML : core);
      if (!ours || !SbmlGrammar.hasChild(name, child)) {
        skip(name);
      } else if (!seen.add(child) && !name.startsWith("listOf")) {
        throw problems.fatal(located("<" + child + "> appears twice in <" + name + ">"));
      } else if (child.equals("math")) {
        math(0, name.equals("functionDefinition"));
      } else {
        String parameters = core.endsWith("/core") ? "listOfLocalParameters" : "listOfParameters";
        if (name.equals("kineticLaw") && !child.equals(parameters)) {
          problems.doubt(
              located(
                  "<"
                      + child
                      + "> in a kinetic law belongs to another SBML level; this one has <"
                      + parameters
                      + ">"));
        }
        element(child);
      }
    }
    inLaw &= !name.equals("kineticLaw");
    copy.append("</").append(name).append('>');
  }

  private void attributes(String element) {
    List<String> known = SbmlGrammar.attributes(element);
    if (known.contains("id")
        && attribute("id").isEmpty()
        && !List.of("event", "speciesReference").contains(element)) {
      reject("<" + element + "> needs an id");
    }
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      String name = xml.getAttributeLocalName(i);
      String value = xml.getAttributeValue(i).strip();
      String space = Objects.requireNonNullElse(xml.getAttributeNamespace(i), "");
      if (!space.isEmpty()) {
        boolean needed = name.equals("required") && List.of("true", "1").contains(value);
        if (needed && !DRAWING.matcher(space).matches()) {
          reject(
              "the SBML package "
                  + xml.getAttributePrefix(i)
                  + " ("
                  + space
                  + ") is not supported");
        }
      } else if (known.contains(name)) {
        // NaN or INF counts as no value, which is refused where it is read.
        if (!(VALUES.contains(name) && NOT_FINITE.matcher(value).matches())) {
          write(name, checked(name, value));
        }
      } else if (!SbmlGrammar.IGNORED_ATTRIBUTES.contains(name) && !name.equals("id")) {
        reject("the attribute " + name + " of <" + element + "> is not supported");
      }
    }
  }

  private String checked(String name, String value) {
    if (SbmlGrammar.NUMBERS.contains(name) || name.equals("level") || name.equals("version")) {
      if (Double.isNaN(Decimals.parse(value))) {
        reject(name + " must be a finite number, not '" + value + "'");
      }
    } else if (SbmlGrammar.FLAGS.contains(name)) {
      if (!List.of("true", "false", "1", "0").contains(value)) {
        reject(name + " must be true or false, not '" + value + "'");
      }
    } else if (!ID.matcher(value).matches()) {
      reject("'" + value + "' is not a valid SBML id");
    } else if (name.equals("id") && !(inLaw ? localIds : ids).add(value)) {
      reject("the id '" + value + "' is used twice");
    }
    return value;
  }

  /** Copies an element of a formula, and returns the name of what it stands for, if anything. */
  private String math(int depth, boolean function) throws XMLStreamException {
    String name = xml.getLocalName();
    if (depth > FormulaParser.MAX_DEPTH) {
      throw problems.fatal(
          located("a formula is nested deeper than the limit of " + FormulaParser.MAX_DEPTH));
    }
    if (depth > 0 && !(SbmlGrammar.isMath(name) && namespace().equals(MATHML))) {
      skip("math");
      return SbmlGrammar.IGNORED_ELEMENTS.contains(name) ? "" : "ci";
    }
    switch (name) {
      case "cn" -> copy.append("<cn>").append(number()).append("</cn>");
      case "ci" ->
          copy.append("<ci>").append(checked("ci", xml.getElementText().strip())).append("</ci>");
      case "notanumber", "infinity" -> {
        xml.getElementText();
        copy.append("<apply><divide/><cn>")
            .append(name.equals("infinity") ? 1 : 0)
            .append("</cn><cn>0</cn></apply>");
      }
      case "csymbol" -> {
        return symbol() ? name : "ci";
      }
      default -> {
        boolean wrapper = name.equals("semantics");
        copy.append(wrapper ? "" : "<" + name + (depth == 0 ? " xmlns='" + MATHML + "'>" : ">"));
        String at = located("");
        List<String> children = new ArrayList<>();
        while (nextChild()) {
          children.add(math(depth + 1, function));
        }
        children.removeIf(String::isEmpty);
        MathMlValidator.problem(name, children, function)
            .ifPresent(wrong -> problems.add(at + wrong));
        copy.append(wrapper ? "" : "</" + name + ">");
        return wrapper && !children.isEmpty() ? children.get(0) : name;
      }
    }
    return name;
  }

  /** Returns whether the symbol is supported. */
  private boolean symbol() throws XMLStreamException {
    String url = attribute("definitionURL");
    boolean known = url.equals(SYMBOLS + "time") || url.equals(SYMBOLS + "avogadro");
    if (!known) {
      reject("the symbol " + url.substring(url.lastIndexOf('/') + 1) + " is not supported");
    }
    xml.getElementText();
    copy.append("<csymbol definitionURL='").append(url).append("'>symbol</csymbol>");
    return known;
  }

  private double number() throws XMLStreamException {
    String type = attribute("type");
    boolean decimal = attribute("base").isEmpty() || attribute("base").equals("10");
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      boolean written = xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA;
      text.append(written ? xml.getText() : xml.isStartElement() ? separator() : "");
    }
    String[] parts = text.toString().split("\\|", -1);
    double value = parts.length == 1 ? Decimals.parse(parts[0].strip()) : Double.NaN;
    if (parts.length == 2 && type.equals("e-notation")) {
      value = Decimals.parse(parts[0].strip() + "e" + parts[1].strip());
    } else if (parts.length == 2 && type.equals("rational")) {
      value = Decimals.parse(parts[0].strip()) / Decimals.parse(parts[1].strip());
    }
    boolean whole = type.equals("integer") || type.equals("rational");
    if (!List.of("", "real", "integer", "rational", "e-notation").contains(type)
        || (whole && Stream.of(parts).anyMatch(part -> Decimals.parse(part.strip()) % 1 != 0))) {
      reject("invalid MathML: '" + text.toString().strip() + "' is no <cn> of type " + type);
    } else if (!Double.isFinite(value) || !decimal) {
      reject("<cn> must hold a finite decimal number, not '" + text.toString().strip() + "'");
    }
    return value;
  }

  private String separator() {
    return xml.getLocalName().equals("sep") ? "|" : "<" + xml.getLocalName() + ">";
  }

  private boolean nextChild() throws XMLStreamException {
    while (xml.next() != XMLStreamConstants.START_ELEMENT && !xml.isEndElement()) {
      if (xml.isCharacters() && !xml.isWhiteSpace()) {
        reject("unexpected text '" + xml.getText().strip() + "'");
      }
    }
    return xml.isStartElement();
  }

  /** Passes over an element, which is refused unless it only describes or draws the model. */
  private void skip(String parent) throws XMLStreamException {
    String name = xml.getLocalName();
    if (!SbmlGrammar.IGNORED_ELEMENTS.contains(name) && !DRAWING.matcher(namespace()).matches()) {
      String prefix = Objects.requireNonNullElse(xml.getPrefix(), "");
      reject(
          "<"
              + (prefix.isEmpty() ? "" : prefix + ":")
              + name
              + "> in <"
              + parent
              + "> is not supported");
    }
    for (int depth = 1; depth > 0; ) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
    }
  }

  private void write(String name, String value) {
    copy.append(' ').append(name).append("='").append(value).append('\'');
  }

  private String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "").strip();
  }

  private String namespace() {
    return Objects.requireNonNullElse(xml.getNamespaceURI(), "");
  }

  private void reject(String problem) {
    problems.add(located(problem));
  }

  private String located(String problem) {
    return label + ":" + xml.getLocation().getLineNumber() + ": " + problem;
  }
}
