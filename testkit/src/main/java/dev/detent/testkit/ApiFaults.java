package dev.detent.testkit;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** What goes wrong at the stand-in API server. None of it touches a {@link Kubelet}'s requests. */
public final class ApiFaults {
  private record Rule(Predicate<ApiRequest> matches, AtomicInteger left) {
    boolean takes(ApiRequest request) {
      return matches.test(request) && left.getAndUpdate(n -> Math.max(0, n - 1)) > 0;
    }
  }

  private record Canned(Rule rule, ApiReply reply) {}

  private final PodStore store;
  private final List<Canned> canned = new CopyOnWriteArrayList<>();
  private final List<Rule> lostReplies = new CopyOnWriteArrayList<>();
  private final Set<String> fullNamespaces = ConcurrentHashMap.newKeySet();
  private volatile Consumer<ApiRequest> before = request -> {};
  private volatile BiConsumer<ApiRequest, ApiReply> after = (request, reply) -> {};
  private volatile Duration delay = Duration.ZERO;
  private volatile CountDownLatch watchesFlowing = new CountDownLatch(0);

  ApiFaults(PodStore store) {
    this.store = store;
  }

  /** Answers the next so many matching requests with this reply, without carrying them out. */
  public void reply(Predicate<ApiRequest> matches, int times, ApiReply reply) {
    canned.add(new Canned(new Rule(matches, new AtomicInteger(times)), reply));
  }

  /** Carries out the next so many matching requests that succeed, then drops the connection. */
  public void loseReply(Predicate<ApiRequest> matches, int times) {
    lostReplies.add(new Rule(matches, new AtomicInteger(times)));
  }

  /** Holds each request this long before carrying it out, even if its client has gone by then. */
  public void slow(Duration delay) {
    this.delay = delay;
  }

  /** Refuses every create in a namespace, even the repeat of one that succeeded. */
  public void exhaustQuota(String namespace) {
    fullNamespaces.add(namespace);
  }

  /** Makes watches lag: they send nothing until {@link #clear}. */
  public void holdWatches() {
    if (watchesFlowing.getCount() == 0) {
      watchesFlowing = new CountDownLatch(1);
    }
  }

  /** Ends every watch and paged list with 410. Changes not yet sent are never sent. */
  public void expireWatches() {
    store.expire();
  }

  /** Runs the hook before each request is carried out. The request waits for it. */
  public void beforeRequest(Consumer<ApiRequest> hook) {
    before = hook;
  }

  /** Runs the hook between carrying out a request and replying, for all but watches and logs. */
  public void beforeReply(BiConsumer<ApiRequest, ApiReply> hook) {
    after = hook;
  }

  /** Ends all faults and removes the hooks. */
  public void clear() {
    canned.clear();
    lostReplies.clear();
    fullNamespaces.clear();
    before = request -> {};
    after = (request, reply) -> {};
    delay = Duration.ZERO;
    watchesFlowing.countDown();
  }

  /** The reply that takes the place of carrying out the request, if any. */
  Optional<ApiReply> intercept(ApiRequest request) throws InterruptedException {
    before.accept(request);
    TimeUnit.NANOSECONDS.sleep(delay.toNanos());
    for (Canned next : canned) {
      if (next.rule().takes(request)) {
        return Optional.of(next.reply());
      }
    }
    if (request.action().equals("create") && fullNamespaces.contains(request.namespace())) {
      String quota = "exceeded quota: q, requested: pods=1, used: pods=2, limited: pods=2";
      String message = "pods \"" + request.podName() + "\" is forbidden: " + quota;
      return Optional.of(ApiReply.failure(403, "Forbidden", message));
    }
    return Optional.empty();
  }

  boolean delivers(ApiRequest request, ApiReply reply) {
    after.accept(request, reply);
    return reply.status() >= 300 || lostReplies.stream().noneMatch(rule -> rule.takes(request));
  }

  void awaitWatchesFlowing() throws InterruptedException {
    watchesFlowing.await();
  }
}
