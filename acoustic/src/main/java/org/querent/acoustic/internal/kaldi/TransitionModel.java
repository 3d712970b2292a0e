package org.querent.acoustic.internal.kaldi;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.querent.acoustic.internal.Transitions;
import org.querent.io.internal.kaldi.KaldiInput;
import org.querent.io.internal.kaldi.MatrixReader;

/**
 * Reads the transition model with which every Kaldi final.mdl starts, GMM or neural.
 *
 * <p>A topology gives each phone its HMM states, and each state the targets of its transitions.
 * Then come tuples of phone, state and pdf, with a second pdf for the self-loop in chain models.
 * Transition ids count from 1 through the transitions of each tuple in turn.
 */
public final class TransitionModel {
  private static final int MAX_COUNT = 1 << 24;
  private static final int MAX_STATES = 1 << 10;

  private TransitionModel() {}

  private record Tuple(int phone, int state, int pdf, int loopPdf, int[] targets, int exit) {}

  public static Transitions read(Path file) {
    try (KaldiInput in = KaldiInput.open(file)) {
      return read(in);
    }
  }

  /** Reads from the start of a model file to the end of its transition model. */
  static Transitions read(KaldiInput in) {
    in.readHeader();
    String first = in.readToken();
    if (!first.equals("<TransitionModel>")) {
      throw in.unexpected(first, "a Kaldi model that starts with <TransitionModel>");
    }
    in.expect("<Topology>");
    Map<Integer, int[][]> topology = in.binary() ? binaryTopology(in) : textTopology(in);
    String form = in.readToken();
    if (!form.equals("<Triples>") && !form.equals("<Tuples>")) {
      throw in.unexpected(form, "<Triples> or <Tuples>");
    }
    List<Tuple> tuples = new ArrayList<>();
    long size = 1;
    for (int left = in.readCount("tuples", MAX_COUNT); left > 0; left--) {
      int phone = in.readInt();
      int state = in.readInt();
      int pdf = in.readCount("a pdf", MAX_COUNT);
      int loopPdf = form.equals("<Tuples>") ? in.readCount("a pdf", MAX_COUNT) : pdf;
      int[][] hmm = topology.get(phone);
      if (hmm == null || state < 0 || state >= hmm.length) {
        throw in.error("the topology has no state " + state + " for phone " + phone);
      }
      tuples.add(new Tuple(phone, state, pdf, loopPdf, hmm[state], hmm.length - 1));
      size += hmm[state].length;
    }
    in.expect("</" + form.substring(1));
    in.expect("<LogProbs>");
    int stored = MatrixReader.readVector(in).length;
    if (stored != size) {
      throw in.error(stored + " probabilities for " + size + " transition ids, with 0");
    }
    in.expect("</LogProbs>");
    in.expect("</TransitionModel>");
    return number(tuples, stored);
  }

  private static Transitions number(List<Tuple> tuples, int size) {
    Transitions all =
        new Transitions(new int[size], new int[size], new boolean[size], new boolean[size]);
    int id = 1;
    for (Tuple tuple : tuples) {
      for (int target : tuple.targets()) {
        boolean loop = target == tuple.state();
        all.pdf()[id] = loop ? tuple.loopPdf() : tuple.pdf();
        all.phone()[id] = tuple.phone();
        all.selfLoop()[id] = loop;
        all.endsPhone()[id] = target == tuple.exit();
        id++;
      }
    }
    return all;
  }

  private static Map<Integer, int[][]> textTopology(KaldiInput in) {
    Map<Integer, int[][]> topology = new HashMap<>();
    while (another(in, "<TopologyEntry>", "</Topology>")) {
      in.expect("<ForPhones>");
      List<Integer> phones = new ArrayList<>();
      for (String token = in.readToken(); !token.equals("</ForPhones>"); token = in.readToken()) {
        phones.add(in.parseInt(token));
      }
      List<int[]> states = new ArrayList<>();
      while (another(in, "<State>", "</TopologyEntry>")) {
        if (in.readInt() != states.size()) {
          throw in.error("the states of a topology must count up from 0");
        }
        states.add(textState(in));
      }
      int[][] hmm = states.toArray(new int[0][]);
      phones.forEach(phone -> topology.put(phone, hmm));
    }
    return topology;
  }

  private static int[] textState(KaldiInput in) {
    List<Integer> targets = new ArrayList<>();
    for (String token = in.readToken(); !token.equals("</State>"); token = in.readToken()) {
      switch (token) {
        case "<PdfClass>", "<ForwardPdfClass>", "<SelfLoopPdfClass>" -> in.readInt();
        case "<Transition>" -> {
          targets.add(in.readInt());
          in.readFloat();
        }
        default -> throw in.unexpected(token, "<Transition> or </State>");
      }
    }
    return targets.stream().mapToInt(Integer::intValue).toArray();
  }

  private static boolean another(KaldiInput in, String item, String end) {
    String token = in.readToken();
    if (!token.equals(item) && !token.equals(end)) {
      throw in.unexpected(token, item + " or " + end);
    }
    return token.equals(item);
  }

  /**
   * The phones, the entry of each phone, and the entries; -1 before those marks two pdf classes.
   */
  private static Map<Integer, int[][]> binaryTopology(KaldiInput in) {
    integers(in);
    int[] entryOfPhone = integers(in);
    int count = in.readInt();
    boolean twoClasses = count == -1;
    List<int[][]> entries = new ArrayList<>();
    for (int left = twoClasses ? in.readInt() : count; left > 0; left--) {
      int[][] hmm = new int[in.readCount("states", MAX_STATES)][];
      for (int state = 0; state < hmm.length; state++) {
        in.readInt();
        if (twoClasses) {
          in.readInt();
        }
        hmm[state] = new int[in.readCount("transitions", MAX_STATES)];
        for (int i = 0; i < hmm[state].length; i++) {
          hmm[state][i] = in.readInt();
          in.readFloat();
        }
      }
      entries.add(hmm);
    }
    in.expect("</Topology>");
    Map<Integer, int[][]> topology = new HashMap<>();
    for (int phone = 1; phone < entryOfPhone.length; phone++) {
      if (entryOfPhone[phone] >= 0 && entryOfPhone[phone] < entries.size()) {
        topology.put(phone, entries.get(entryOfPhone[phone]));
      }
    }
    return topology;
  }

  private static int[] integers(KaldiInput in) {
    int count = in.readCount("phones", MAX_COUNT);
    ByteBuffer bytes = in.readBuffer((long) count * Integer.BYTES);
    int[] values = new int[count];
    bytes.asIntBuffer().get(values);
    return values;
  }
}
