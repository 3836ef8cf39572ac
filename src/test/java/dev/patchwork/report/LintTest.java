package dev.patchwork.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.javascript.jscomp.AbstractCommandLineRunner;
import com.google.javascript.jscomp.CheckLevel;
import com.google.javascript.jscomp.Compiler;
import com.google.javascript.jscomp.CompilerOptions;
import com.google.javascript.jscomp.DiagnosticGroups;
import com.google.javascript.jscomp.Result;
import com.google.javascript.jscomp.SourceFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.htmlunit.cssparser.parser.CSSErrorHandler;
import org.htmlunit.cssparser.parser.CSSOMParser;
import org.htmlunit.cssparser.parser.CSSParseException;
import org.htmlunit.cssparser.parser.InputSource;
import org.jsoup.parser.Parser;
import org.junit.jupiter.api.Test;

/** Lints the page's sources. Each test also shows that its linter objects to a fault. */
class LintTest {
  private static String source(String name) throws IOException {
    return new String(ReportPage.resource(name), UTF_8);
  }

  @Test
  void scriptsPassClosureCompiler() throws IOException {
    List<SourceFile> scripts = new ArrayList<>();
    for (String name : ReportPage.SCRIPTS) {
      scripts.add(SourceFile.fromCode(name, source(name)));
    }
    scripts.add(
        SourceFile.fromCode("faulty.js", "function f() { const unused = 1; return misspelt; }"));
    List<SourceFile> externs =
        new ArrayList<>(
            AbstractCommandLineRunner.getBuiltinExterns(CompilerOptions.Environment.BROWSER));
    externs.add(SourceFile.fromCode("echarts.js", "var echarts;"));
    CompilerOptions options = new CompilerOptions();
    options.setLanguage(CompilerOptions.LanguageMode.ECMASCRIPT_2021);
    options.setChecksOnly(true);
    options.setContinueAfterErrors(true);
    options.setCheckSymbols(true);
    options.setCheckSuspiciousCode(true);
    Stream.of(
            DiagnosticGroups.CHECK_VARIABLES,
            DiagnosticGroups.UNDEFINED_VARIABLES,
            DiagnosticGroups.UNUSED_LOCAL_VARIABLE,
            DiagnosticGroups.CHECK_USELESS_CODE,
            DiagnosticGroups.SUSPICIOUS_CODE,
            DiagnosticGroups.CONST)
        .forEach(group -> options.setWarningLevel(group, CheckLevel.WARNING));
    Compiler compiler = new Compiler(new PrintStream(OutputStream.nullOutputStream()));
    Result result = compiler.compile(externs, scripts, options);
    assertThat(Stream.concat(result.errors.stream(), result.warnings.stream()).map(String::valueOf))
        .allMatch(complaint -> complaint.contains("faulty.js"))
        .hasSize(2);
  }

  @Test
  void theTemplateIsWellFormed() throws IOException {
    assertThat(htmlErrors(source("page.html"))).isEmpty();
    assertThat(htmlErrors(source("page.html").replace("</h1>", "</b>"))).isNotEmpty();
  }

  private static List<?> htmlErrors(String html) {
    Parser parser = Parser.htmlParser().setTrackErrors(10);
    parser.parseInput(html, "");
    return parser.getErrors();
  }

  @Test
  void theStyleSheetParses() throws IOException {
    assertThat(cssErrors(source("page.css"))).isEmpty();
    assertThat(cssErrors("p { color red; }")).isNotEmpty();
  }

  private static List<CSSParseException> cssErrors(String css) throws IOException {
    List<CSSParseException> errors = new ArrayList<>();
    CSSOMParser parser = new CSSOMParser();
    parser.setErrorHandler(
        new CSSErrorHandler() {
          @Override
          public void warning(CSSParseException e) {
            errors.add(e);
          }

          @Override
          public void error(CSSParseException e) {
            errors.add(e);
          }

          @Override
          public void fatalError(CSSParseException e) {
            errors.add(e);
          }
        });
    parser.parseStyleSheet(new InputSource(new StringReader(css)), null);
    return errors;
  }

  @Test
  void everyScriptIsUsedAndNoneWritesMarkup() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/dev/patchwork/report"))) {
      assertThat(files.map(file -> file.getFileName().toString()).filter(n -> n.endsWith(".js")))
          .containsExactlyInAnyOrderElementsOf(ReportPage.SCRIPTS);
    }
    for (String name : ReportPage.SCRIPTS) {
      assertThat(source(name).lines())
          .as(name)
          .noneMatch(line -> line.length() > 120)
          .noneMatch(line -> line.matches(".*(erHTML|AdjacentHTML|eval\\(|\\bvar |[^=!]==[^=]).*"));
    }
  }
}
