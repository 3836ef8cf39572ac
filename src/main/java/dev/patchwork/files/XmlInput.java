package dev.patchwork.files;

import com.ctc.wstx.stax.WstxInputFactory;
import dev.patchwork.model.InputException;
import java.io.StringReader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Opens XML with the same limits under every Java. It resolves no entity. */
public final class XmlInput {
  private XmlInput() {}

  public static XMLStreamReader open(InputFile file) throws XMLStreamException {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    return factory()
        .createXMLStreamReader(
            new StringReader(file.text().replaceFirst("^(\\s*)<\\?xml\\s[^>]*>", "$1")));
  }

  public static XMLInputFactory factory() {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    return factory;
  }

  public static InputException malformed(
      InputFile file, XMLStreamException e, InputProblems problems) {
    return new Location(
            file.label(), e.getLocation() == null ? 1 : e.getLocation().getLineNumber(), problems)
        .fatal(
            "is not well-formed XML: "
                + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
  }
}
