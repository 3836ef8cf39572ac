package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the HOCON library's complaints in a scenario writer's terms. */
final class SyntaxAdvice {
  private static final Pattern RESERVED = Pattern.compile("Reserved character '(.)'");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[=:]\\s*-?\\d+,\\d");
  private static final String QUOTE = "quote the whole value, as in propensity = \"b * X\"";

  private SyntaxAdvice() {}

  static String of(ConfigException e, String message, String line) {
    if (e instanceof ConfigException.UnresolvedSubstitution) {
      return message + "; ${...} sees only the scenario's own keys, never the environment";
    }
    if (line.contains("“") || line.contains("”")) {
      return "curly quotes do not quote; use straight ones (\")";
    }
    Matcher reserved = RESERVED.matcher(message);
    if (reserved.find()) {
      return "'" + reserved.group(1) + "' cannot stand outside double quotes; " + QUOTE;
    }
    if (DECIMAL_COMMA.matcher(line).find()) {
      return "a decimal takes a point, not a comma, and thousands take no separator";
    }
    if (message.contains("token: '['") && line.matches("(?s).*[\\p{L}\\d_]\\[.*")) {
      return "a name with a subscript needs double quotes, as in \"p[i]\" = 1";
    }
    int advice = message.indexOf(" (if you ");
    String cause = advice < 0 ? message : message.substring(0, advice);
    boolean operator = cause.contains("'+'") || cause.contains("'='") || cause.contains("':'");
    return operator ? cause + "; " + QUOTE : cause;
  }
}
