package dev.patchwork.scenario.input;

import dev.patchwork.model.InputException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/**
 * A user's file, and the one way in which its bytes become text.
 *
 * @param label how messages name it
 * @param path where it is, unless it came from memory
 */
public record InputFile(String label, @Nullable Path path, byte[] bytes) {
  private static final int SNIFFED = 400;
  private static final int REPLACEMENT = 0xFFFD;

  /** The text, without a byte-order mark and with every line ending in a line feed. */
  public String text() {
    if (startsWith('P', 'K', 3, 4) || startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InputException(
          label + ": is a workbook, a document or an archive; save it as CSV or plain text");
    }
    String text = decode().replace("\uFEFF", "").replace("\r\r\n", "\n");
    if (text.indexOf('\0') >= 0) {
      throw new InputException(label + ": is not a text file; save it as UTF-8 text");
    }
    // Some systems store an accent apart from its letter, which would make two names of one.
    return Normalizer.normalize(
        text.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
  }

  private String decode() {
    Charset marked = markedCharset();
    try {
      Charset charset = marked == null ? StandardCharsets.UTF_8 : marked;
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (marked != null) {
        throw new InputException(label + ": starts as " + marked + " but is not valid " + marked);
      }
      refuseMixedEncodings();
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Mostly valid UTF-8 is damaged UTF-8, and reading it as Windows-1252 would garble it. */
  private void refuseMixedEncodings() {
    String text = new String(bytes, StandardCharsets.UTF_8);
    long invalid = text.chars().filter(c -> c == REPLACEMENT).count();
    if (text.chars().filter(c -> c > 127).count() >= 2 * invalid) {
      long line = text.substring(0, text.indexOf(REPLACEMENT) + 1).lines().count();
      throw new InputException(
          label + ":" + line + ": mixes UTF-8 with another encoding; save it as UTF-8");
    }
  }

  /** From the byte-order mark or, for UTF-16 without one, from where the zero bytes fall. */
  private @Nullable Charset markedCharset() {
    if (startsWith(0xEF, 0xBB, 0xBF)) {
      return StandardCharsets.UTF_8;
    }
    if (startsWith(0xFF, 0xFE, 0, 0) || startsWith(0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(0xFF, 0xFE) || startsWith(0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    int sniffed = Math.min(bytes.length, SNIFFED);
    int[] zeros = new int[2];
    for (int i = 0; i < sniffed; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) * 4 <= sniffed) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  private boolean startsWith(int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
