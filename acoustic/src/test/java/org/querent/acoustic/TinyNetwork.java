package org.querent.acoustic;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes an ONNX network that has the inputs and outputs of wav2vec2, and is one convolution. */
public final class TinyNetwork {
  /** The samples that a frame sees. */
  public static final int KERNEL = 400;

  /** The samples from one frame to the next. */
  public static final int HOP = 320;

  private static final int FLOAT = 1;
  private static final int INT64 = 7;

  private TinyNetwork() {}

  /**
   * Writes the network whose logit of a token is its bias plus its filter times a frame's samples.
   *
   * @param masked whether it also takes an attention mask, which it multiplies the samples by
   */
  public static void write(Path file, float[][] filters, float[] biases, boolean masked)
      throws IOException {
    Message graph = new Message().text(2, "tiny");
    if (masked) {
      Message toFloat = new Message().text(1, "to").number(3, FLOAT).number(20, 2);
      graph.part(1, node("Cast", "mask", "attention_mask").part(5, toFloat));
      graph.part(1, node("Mul", "heard", "input_values", "mask"));
      graph.part(11, port("attention_mask", INT64, "batch", "samples"));
    }
    graph
        .part(1, node("Unsqueeze", "x", masked ? "heard" : "input_values").part(5, ints("axes", 1)))
        .part(1, node("Conv", "y", "x", "filters", "biases").part(5, ints("strides", HOP)))
        .part(1, node("Transpose", "logits", "y").part(5, ints("perm", 0, 2, 1)))
        .part(5, tensor("filters", filters, filters.length, 1, KERNEL))
        .part(5, tensor("biases", new float[][] {biases}, biases.length))
        .part(11, port("input_values", FLOAT, "batch", "samples"))
        .part(12, port("logits", FLOAT, "batch", "frames", "tokens"));
    Message model = new Message().number(1, 7).part(8, new Message().number(2, 11)).part(7, graph);
    Files.createDirectories(file.getParent());
    Files.write(file, model.toByteArray());
  }

  private static Message node(String operation, String output, String... inputs) {
    Message node = new Message().text(2, output).text(4, operation);
    for (String input : inputs) {
      node.text(1, input);
    }
    return node;
  }

  private static Message ints(String name, int... values) {
    Message attribute = new Message().text(1, name).number(20, 7);
    for (int value : values) {
      attribute.number(8, value);
    }
    return attribute;
  }

  private static Message tensor(String name, float[][] rows, int... shape) {
    ByteBuffer data = ByteBuffer.allocate(Float.BYTES * rows.length * rows[0].length);
    var floats = data.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (float[] row : rows) {
      floats.put(row);
    }
    Message tensor = new Message().number(2, FLOAT).text(8, name).bytes(9, data.array());
    for (int size : shape) {
      tensor.number(1, size);
    }
    return tensor;
  }

  private static Message port(String name, int type, String... axes) {
    Message shape = new Message();
    for (String axis : axes) {
      shape.part(1, new Message().text(2, axis));
    }
    Message tensorType = new Message().number(1, type).part(2, shape);
    return new Message().text(1, name).part(2, new Message().part(1, tensorType));
  }

  /** A protocol buffer, whose field numbers are those of onnx.proto. */
  private static final class Message extends ByteArrayOutputStream {
    Message number(int field, int value) {
      return varint(field << 3).varint(value);
    }

    Message bytes(int field, byte[] value) {
      varint(field << 3 | 2).varint(value.length).writeBytes(value);
      return this;
    }

    Message text(int field, String value) {
      return bytes(field, value.getBytes(StandardCharsets.UTF_8));
    }

    Message part(int field, Message value) {
      return bytes(field, value.toByteArray());
    }

    private Message varint(int value) {
      write(value < 128 ? value : value | 128);
      return value < 128 ? this : varint(value >>> 7);
    }
  }
}
