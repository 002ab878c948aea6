package dev.detent.schemas.read;

/** Holds a document to the limits on its size and depth, and a whole file to the one on aliases. */
final class Budget {
  /** What a value would take if its aliases were written out. */
  record Cost(int values, int characters, int depth) {}

  /** What each token read lets aliases add, so that a file costs time in step with its size. */
  private static final int CREDIT_PER_TOKEN = 50;

  /** So many characters cost about as much as a value does. */
  private static final int CHARACTERS_PER_VALUE = 64;

  private long credit = 2L * Documents.MAX_VALUES;
  private int values;
  private int characters;
  private int deepest;
  private boolean aliased;

  void startDocument() {
    values = 0;
    characters = 0;
    deepest = 0;
    aliased = false;
  }

  void earn() {
    credit += CREDIT_PER_TOKEN;
  }

  /** Counts the token that starts a value, and returns the mark that {@link #leave} takes. */
  Cost enter(Token token, int depth) {
    Cost mark = new Cost(values, characters, deepest);
    deepest = 0;
    add(new Cost(1, token.text().length(), 0), depth, token);
    return mark;
  }

  /** The cost of the value that was entered at this mark. */
  Cost leave(Cost mark, int depth) {
    Cost cost = new Cost(values - mark.values(), characters - mark.characters(), deepest - depth);
    deepest = Math.max(deepest, mark.depth());
    return cost;
  }

  void expand(Cost anchored, int depth, Token alias) {
    aliased = true;
    add(anchored, depth, alias);
    int price = anchored.values() + anchored.characters() / CHARACTERS_PER_VALUE;
    if (price > credit) {
      throw new TextFault(
          "aliases expand the file to more than the limit of "
              + CREDIT_PER_TOKEN
              + " times its size",
          alias.line());
    }
    credit -= price;
  }

  private void add(Cost cost, int depth, Token token) {
    values += cost.values();
    characters += cost.characters();
    deepest = Math.max(deepest, depth + cost.depth());
    if (deepest > Documents.MAX_DEPTH) {
      throw excess("is nested deeper than the limit of " + Documents.MAX_DEPTH + " levels", token);
    }
    if (values > Documents.MAX_VALUES) {
      throw excess(
          "has more than the limit of " + Documents.MAX_VALUES + " keys and values", token);
    }
    if (characters > Documents.MAX_CHARACTERS) {
      throw excess(
          "is longer than the limit of " + Documents.MAX_CHARACTERS + " characters", token);
    }
  }

  private TextFault excess(String what, Token token) {
    return new TextFault(
        (aliased ? "with its aliases expanded, " : "") + "the document " + what, token.line());
  }
}
