package dev.detent.e2e.faults;

import com.google.errorprone.annotations.FormatMethod;

/** A way to break the guarantees. A run passes when it finds none of any kind. */
enum Breach {
  SLOT_UNACCOUNTED("slots unaccounted for"),
  SLOT_TWICE("slots accounted for twice"),
  SLOT_INVENTED("slots that no schedule named"),
  DOUBLED_JOB("doubled Jobs"),
  DOUBLED_POD("doubled Pods"),
  POD_WITHOUT_JOB("Pods of no committed Job"),
  WRONG_RESULT("results that their Pods contradict"),
  OVERLAP("overlaps at a limit of one"),
  STUCK_JOB("stuck Jobs"),
  WRONG_ANSWER("requests not answered once, or wrongly"),
  PARTIAL_LIST("partial lists"),
  CRASH("services that stopped by themselves"),
  LEFTOVER_FINALIZER("leftover finalizers"),
  LEFTOVER_POD("leftover Pods"),
  LEFTOVER_STATE("leftover keys in the stores");

  /** One instance of a breach. */
  record Found(Breach kind, String detail) {}

  final String words;

  Breach(String words) {
    this.words = words;
  }

  @FormatMethod
  Found at(String format, Object... values) {
    return new Found(this, String.format(format, values));
  }
}
