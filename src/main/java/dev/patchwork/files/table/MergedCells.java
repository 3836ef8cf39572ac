package dev.patchwork.files.table;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.XmlInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * A merged cell shows its value in all the cells that it covers, but a workbook stores it only in
 * the first.
 */
final class MergedCells {
  private MergedCells() {}

  /**
   * With each number repeated in all that it covers, and each text down its column. A text that
   * runs across is a title.
   */
  static List<Line> filled(List<Line> lines, InputFile file, String sheetId)
      throws IOException, XMLStreamException {
    TreeMap<Long, Line> byRow = new TreeMap<>();
    lines.forEach(line -> byRow.put(line.number(), line));
    for (CellRangeAddress range : ranges(file, sheetId)) {
      Line top = byRow.get(range.getFirstRow() + 1L);
      String value =
          top != null && range.getFirstColumn() < top.width()
              ? top.cells().get(range.getFirstColumn())
              : "";
      if (Cells.isNumber(value)
          || (!value.isEmpty() && range.getFirstColumn() == range.getLastColumn())) {
        byRow
            .subMap(range.getFirstRow() + 1L, range.getLastRow() + 2L)
            .replaceAll(
                (number, line) -> {
                  List<String> cells = new ArrayList<>(line.cells());
                  cells.addAll(
                      Collections.nCopies(
                          Math.max(0, range.getLastColumn() + 1 - cells.size()), ""));
                  Collections.fill(
                      cells.subList(range.getFirstColumn(), range.getLastColumn() + 1), value);
                  return new Line(number, cells, line.quoted());
                });
      }
    }
    return List.copyOf(byRow.values());
  }

  private static List<CellRangeAddress> ranges(InputFile file, String sheetId)
      throws IOException, XMLStreamException {
    try (ZipFile zip = ZipFile.builder().setByteArray(file.bytes()).get()) {
      String part =
          attributes(
                  zip,
                  "xl/_rels/workbook.xml.rels",
                  "Relationship",
                  xml ->
                      sheetId.equals(xml.getAttributeValue(null, "Id"))
                          ? xml.getAttributeValue(null, "Target")
                          : "")
              .stream()
              .collect(Collectors.joining());
      return attributes(
              zip,
              part.startsWith("/") ? part.substring(1) : "xl/" + part,
              "mergeCell",
              xml -> xml.getAttributeValue(null, "ref"))
          .stream()
          .map(CellRangeAddress::valueOf)
          .toList();
    }
  }

  private static List<String> attributes(
      ZipFile zip, String part, String element, Function<XMLStreamReader, String> attribute)
      throws IOException, XMLStreamException {
    List<String> found = new ArrayList<>();
    try (InputStream in =
        zip.getInputStream(Objects.requireNonNull(zip.getEntry(part), part + " is missing"))) {
      for (XMLStreamReader xml = XmlInput.factory().createXMLStreamReader(in); xml.hasNext(); ) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals(element)) {
          found.add(attribute.apply(xml));
        }
      }
    }
    return found;
  }
}
