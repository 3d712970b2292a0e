package org.querent.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes NumPy's files. */
public final class NumPy {
  private NumPy() {}

  /** The .npy file of a matrix. */
  public static byte[] array(float[][] rows) {
    return array("<f4", "(" + rows.length + ", " + rows[0].length + ")", rows);
  }

  /** The same numbers under any header. */
  public static byte[] array(String type, String shape, float[][] rows) {
    String header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }\n";
    byte[] head =
        ("\223NUMPY\1\0" + (char) header.length() + "\0" + header)
            .getBytes(StandardCharsets.ISO_8859_1);
    ByteBuffer out = ByteBuffer.allocate(head.length + Float.BYTES * rows.length * rows[0].length);
    var floats = out.put(head).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (float[] row : rows) {
      floats.put(row);
    }
    return out.array();
  }

  /** Writes an .npz file of named .npy files. */
  public static Path archive(Path file, Map<String, byte[]> arrays, boolean compressed)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> array : arrays.entrySet()) {
        ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
        CRC32 crc = new CRC32();
        crc.update(array.getValue());
        entry.setMethod(compressed ? ZipEntry.DEFLATED : ZipEntry.STORED);
        entry.setSize(array.getValue().length);
        entry.setCrc(crc.getValue());
        entry.setTime(1_700_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(array.getValue());
      }
    }
    return file;
  }
}
