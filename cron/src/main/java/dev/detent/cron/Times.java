package dev.detent.cron;

/** The times of day that an expression matches. Each field is a non-empty set of {@link Bits}. */
record Times(long seconds, long minutes, int hours) {

  /** The first matching second of the day at or after this one, or a whole day if none is left. */
  int firstFrom(int secondOfDay) {
    int hour = secondOfDay / 3600;
    int minute = secondOfDay / 60 % 60;
    if (Bits.has(hours, hour)) {
      int second = Bits.firstFrom(seconds, secondOfDay % 60);
      if (Bits.has(minutes, minute) && second < 60) {
        return hour * 3600 + minute * 60 + second;
      }
      int laterMinute = Bits.firstFrom(minutes, minute + 1);
      if (laterMinute < 60) {
        return hour * 3600 + laterMinute * 60 + Bits.firstFrom(seconds, 0);
      }
    }
    int laterHour = Bits.firstFrom(hours, hour + 1);
    return laterHour < 24
        ? laterHour * 3600 + Bits.firstFrom(minutes, 0) * 60 + Bits.firstFrom(seconds, 0)
        : Seconds.PER_DAY;
  }

  boolean matchesMinute(int minuteOfDay) {
    return Bits.has(hours, minuteOfDay / 60) && Bits.has(minutes, minuteOfDay % 60);
  }
}
