package dev.detent.e2e.faults;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One kind of fault.
 *
 * @param weight how often it comes in a deck
 * @param strike breaks something, heals it, and says what it chose
 */
record Fault(String name, int weight, Function<Random, String> strike) {

  /** Draws from shuffled decks, so that a run as long as one deck meets every kind. */
  static Iterator<Fault> dealer(List<Fault> kinds, Random random) {
    List<Fault> deck =
        kinds.stream()
            .flatMap(kind -> Collections.nCopies(kind.weight(), kind).stream())
            .collect(Collectors.toCollection(ArrayList::new));
    Deque<Fault> left = new ArrayDeque<>();
    return Stream.generate(
            () -> {
              if (left.isEmpty()) {
                Collections.shuffle(deck, random);
                left.addAll(deck);
              }
              return left.remove();
            })
        .iterator();
  }

  static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
