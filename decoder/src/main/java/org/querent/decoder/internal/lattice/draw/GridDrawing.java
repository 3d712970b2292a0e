package org.querent.decoder.internal.lattice.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import org.querent.decoder.internal.results.TuningGrid;

/** Draws a tuning grid as a heat map with the word error rate in each cell. */
public final class GridDrawing {
  private static final int WIDTH = 52;
  private static final int HEIGHT = 28;
  private static final int LEFT = 76;
  private static final int TOP = 44;

  private GridDrawing() {}

  public static String svg(TuningGrid grid, String scaleName) {
    int best = grid.best();
    double least = grid.errors(best).rate();
    int bottom = TOP + HEIGHT * grid.rows();
    int width = Math.max(460, LEFT + WIDTH * grid.columns() + 20);
    Svg svg = new Svg();
    svg.add(
        "<text x='%d' y='26' font-size='14' font-weight='bold'>WER %.2f%% at %s %s,"
            + " word penalty %s</text>",
        width / 2, least, scaleName, brief(grid.scale(best)), brief(grid.penalty(best)));
    for (int cell = 0; cell < grid.rows() * grid.columns(); cell++) {
      int x = LEFT + WIDTH * (cell % grid.columns());
      int y = bottom - HEIGHT * (cell / grid.columns() + 1);
      double rate = grid.errors(cell).rate();
      // The colour halves at 5% more errors than the best, where the differences matter.
      double near = 1 / (1 + (rate - least) / Math.max(0.05 * least, 0.05));
      svg.add(
          "<rect x='%d' y='%d' width='%d' height='%d' fill='#2f7fd0' fill-opacity='%.2f'"
              + " stroke='%s'/>",
          x + 1, y + 1, WIDTH - 2, HEIGHT - 2, 0.8 * near, cell == best ? "black" : "none");
      svg.add(
          "<text x='%d' y='%d' font-weight='%s'>%.2f</text>",
          x + WIDTH / 2, y + 18, cell == best ? "bold" : "normal", rate);
      if (cell < grid.columns()) {
        String scale = brief(grid.scale(cell));
        svg.add("<text x='%d' y='%d'>%s</text>", x + WIDTH / 2, bottom + 18, scale);
      }
      if (cell % grid.columns() == 0) {
        String penalty = brief(grid.penalty(cell));
        svg.add("<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - 8, y + 18, penalty);
      }
    }
    svg.add(
        "<text x='%d' y='%d'>%s</text>", LEFT + WIDTH * grid.columns() / 2, bottom + 42, scaleName);
    svg.add(
        "<text transform='translate(22 %d) rotate(-90)'>word penalty</text>", (TOP + bottom) / 2);
    return svg.finish(width, bottom + 58);
  }

  private static String brief(double value) {
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
