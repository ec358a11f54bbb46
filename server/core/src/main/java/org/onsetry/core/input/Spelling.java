package org.onsetry.core.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Helps someone who mistyped a name. */
public final class Spelling {
  private Spelling() {}

  /** A sentence that offers the nearest known name, or else lists them all. */
  public static String advice(String typed, Collection<String> known) {
    int allowedEdits = Math.max(1, typed.length() / 3);
    return known.stream()
        .min(Comparator.comparingInt(name -> edits(typed, name)))
        .filter(name -> edits(typed, name) <= allowedEdits)
        .map(name -> "Did you mean \"" + name + "\"?")
        .orElse(
            known.isEmpty() ? "There are none." : "Use one of: " + String.join(", ", known) + ".");
  }

  /** Insertions, deletions, changes and swaps of neighbours between two words, ignoring case. */
  private static int edits(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
