package dev.detent.kafka;

/**
 * How an instance is doing.
 *
 * @param live false when only a restart is likely to help
 * @param ready every partition that it owns is being worked on
 * @param detail why not, in a few words
 */
public record Health(boolean live, boolean ready, String detail) {
  public static final Health OK = new Health(true, true, "ok");

  public static Health notReady(String detail) {
    return new Health(true, false, detail);
  }

  public static Health dead(String detail) {
    return new Health(false, false, detail);
  }
}
