package org.querent.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.querent.cli.internal.bench.BenchCommand;
import org.querent.cli.internal.decode.AlignCommand;
import org.querent.cli.internal.decode.DecodeCommand;
import org.querent.cli.internal.decode.GraphCommand;
import org.querent.cli.internal.lattice.BestCommand;
import org.querent.cli.internal.lattice.ConvertCommand;
import org.querent.cli.internal.lattice.DrawCommand;
import org.querent.cli.internal.lattice.OracleCommand;
import org.querent.cli.internal.lattice.RescoreCommand;
import org.querent.cli.internal.lattice.TuneCommand;
import org.querent.cli.internal.lattice.WerCommand;
import org.querent.io.internal.Cache;

/** Every command, in the order of the help text. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    List<Command> commands = new ArrayList<>();
    commands.add(new DecodeCommand());
    commands.add(new AlignCommand());
    commands.add(new GraphCommand());
    commands.add(new LmBuildCommand());
    commands.add(new LmScoreCommand());
    commands.add(new LmInfoCommand());
    commands.add(new LmExportCommand());
    commands.add(new LmTrainCommand());
    commands.add(new LmCountCommand());
    commands.add(new LmPruneCommand());
    commands.add(new LmAdaptCommand());
    commands.add(new LmMixCommand());
    commands.add(new RescoreCommand());
    commands.add(BestCommand.best());
    commands.add(BestCommand.nbest());
    commands.add(new OracleCommand());
    commands.add(new ConvertCommand());
    commands.add(new DrawCommand());
    commands.add(new WerCommand());
    commands.add(new TuneCommand());
    commands.add(new SegmentCommand());
    commands.add(new BenchCommand());
    commands.add(new CacheCommand(Cache::standard));
    commands.add(new CompletionCommand(Commands::all));
    return commands;
  }
}
