package org.querent.spark.internal.batch;

import java.util.Optional;
import org.querent.acoustic.internal.input.Folders;
import org.querent.acoustic.internal.input.InputKind;
import org.querent.cli.internal.Arguments;
import org.querent.cli.internal.decode.DecodeCommand;
import org.querent.cli.internal.job.BatchCommand;
import org.querent.cli.internal.lattice.RescoreCommand;
import org.querent.decoder.internal.lattice.format.LatticeReader;

/** The commands whose inputs can be spread over tasks. */
public enum Work {
  DECODE,
  RESCORE;

  BatchCommand command() {
    return this == DECODE ? new DecodeCommand() : new RescoreCommand();
  }

  /** Whether the command would read a file of this name in a folder. */
  boolean reads(String name, Arguments arguments) {
    return this == DECODE
        ? Folders.isInput(name, DecodeCommand.inputKind(arguments))
        : LatticeReader.isInput(name);
  }

  /** The script that stands for a Kaldi data folder, if the command reads such folders. */
  Optional<String> script(Arguments arguments) {
    InputKind kind = this == DECODE ? DecodeCommand.inputKind(arguments) : InputKind.SCORES;
    return kind == InputKind.SCORES
        ? Optional.empty()
        : Optional.of(kind == InputKind.AUDIO ? "wav.scp" : "feats.scp");
  }
}
