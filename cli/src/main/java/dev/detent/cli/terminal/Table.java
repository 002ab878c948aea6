package dev.detent.cli.terminal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Aligned columns. Rows that are printed later keep to the widths so far. */
public final class Table {
  private final List<List<String>> pending = new ArrayList<>();
  private final int[] widths;
  private final String indent;

  public Table(List<String> headings, boolean showHeadings, String indent) {
    this.widths = new int[headings.size()];
    this.indent = indent;
    if (showHeadings) {
      add(headings);
    }
  }

  public void add(List<String> cells) {
    List<String> row =
        cells.stream().map(cell -> cell.isEmpty() ? "-" : Printable.line(cell)).toList();
    for (int i = 0; i < widths.length; i++) {
      widths[i] = Math.max(widths[i], row.get(i).length());
    }
    pending.add(row);
  }

  /** Prints the rows that were added since the last time. */
  public void print(PrintWriter out) {
    for (List<String> row : pending) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 3));
      }
      out.print(line.toString().stripTrailing() + "\n");
    }
    pending.clear();
    out.flush();
  }
}
