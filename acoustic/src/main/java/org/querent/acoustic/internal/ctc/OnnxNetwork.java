package org.querent.acoustic.internal.ctc;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.querent.io.QuerentException;
import org.querent.io.internal.Inputs;
import org.querent.io.internal.IoErrors;

/**
 * A network that ONNX Runtime runs: (1, samples) in, perhaps with a mask, (1, frames, tokens) out.
 */
final class OnnxNetwork implements Network {
  private static final String MASK = "attention_mask";
  private static final Cleaner CLEANER = Cleaner.create();

  /** A run gains little from more threads than this, and each run holds its own activations. */
  private static final int THREADS_PER_RUN = 4;

  private final Path file;
  private final int tokens;
  private final OrtEnvironment environment;
  private final OrtSession session;
  private final Map<String, NodeInfo> inputs;
  private final String output;
  private final Semaphore runs;

  /** Keeps at most {@code threads} cores busy, however many threads call it. */
  OnnxNetwork(Path file, int tokens, int threads) {
    this.file = file;
    this.tokens = tokens;
    int atOnce = (threads + THREADS_PER_RUN - 1) / THREADS_PER_RUN;
    runs = new Semaphore(atOnce, true);
    requireReadable(file);
    environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      environment.setTelemetry(false);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      // Each caller works too, beside a shared pool that has one thread fewer than this number.
      options.setIntraOpNumThreads(threads - atOnce + 1);
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
      // No two inputs have one length, so a plan of memory would never be used again.
      options.setMemoryPatternOptimization(false);
      OrtSession opened = environment.createSession(file.toString(), options);
      CLEANER.register(this, () -> close(opened));
      session = opened;
      inputs = opened.getInputInfo();
      Set<String> outputs = opened.getOutputNames();
      output = outputs.contains("logits") ? "logits" : outputs.stream().findFirst().orElse("");
    } catch (OrtException e) {
      throw new QuerentException(file, "ONNX Runtime cannot load it: " + e.getMessage());
    }
    if (inputs.size() != (inputs.containsKey(MASK) ? 2 : 1)) {
      throw new QuerentException(
          file, "the network must take the waveform alone, and it takes " + inputs.keySet());
    }
  }

  /** Names a folder or a Git LFS pointer, which ONNX Runtime would call damaged. */
  private static void requireReadable(Path file) {
    try {
      Inputs.open(file).close();
    } catch (IOException e) {
      throw IoErrors.of(file, e);
    }
  }

  private static void close(OrtSession session) {
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public float[][] logits(float[] samples) {
    Map<String, OnnxTensor> feed = new HashMap<>();
    runs.acquireUninterruptibly();
    try {
      for (NodeInfo input : inputs.values()) {
        feed.put(input.getName(), tensor(input, samples));
      }
      try (OrtSession.Result result = session.run(feed, Set.of(output))) {
        return rows(result.get(0));
      }
    } catch (OrtException e) {
      throw new QuerentException(file, "the network failed on a waveform: " + e.getMessage());
    } finally {
      runs.release();
      OnnxValue.close(feed);
      Reference.reachabilityFence(this);
    }
  }

  private OnnxTensor tensor(NodeInfo input, float[] samples) throws OrtException {
    long[] shape = {1, samples.length};
    if (!input.getName().equals(MASK)) {
      return OnnxTensor.createTensor(environment, FloatBuffer.wrap(samples), shape);
    }
    if (input.getInfo() instanceof TensorInfo info && info.type == OnnxJavaType.INT32) {
      int[] ones = new int[samples.length];
      Arrays.fill(ones, 1);
      return OnnxTensor.createTensor(environment, IntBuffer.wrap(ones), shape);
    }
    long[] ones = new long[samples.length];
    Arrays.fill(ones, 1);
    return OnnxTensor.createTensor(environment, LongBuffer.wrap(ones), shape);
  }

  private float[][] rows(OnnxValue value) {
    FloatBuffer numbers = value instanceof OnnxTensor tensor ? tensor.getFloatBuffer() : null;
    long[] shape = value.getInfo() instanceof TensorInfo info ? info.getShape() : new long[0];
    if (numbers == null || shape.length != 3 || shape[0] != 1) {
      throw new QuerentException(
          file, "its output " + output + " is not floats of the shape (1, frames, tokens)");
    }
    if (shape[2] != tokens) {
      throw new QuerentException(
          file, "the network scores " + shape[2] + " tokens, and the token list has " + tokens);
    }
    float[][] rows = new float[(int) shape[1]][tokens];
    for (float[] row : rows) {
      numbers.get(row);
    }
    return rows;
  }
}
