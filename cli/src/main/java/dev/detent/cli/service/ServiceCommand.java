package dev.detent.cli.service;

import dev.detent.api.Server;
import dev.detent.cli.terminal.BaseCommand;
import dev.detent.cli.terminal.Failure;
import dev.detent.executor.Executor;
import dev.detent.executor.ExecutorSettings;
import dev.detent.executor.task.TaskId;
import dev.detent.kafka.HostSettings;
import dev.detent.kafka.KafkaSettings;
import dev.detent.kafka.StartupException;
import dev.detent.scheduler.Scheduler;
import picocli.CommandLine;

/** A command that runs until it is stopped. */
abstract class ServiceCommand extends BaseCommand {
  static final String VARIABLES =
      "Each flag has a variable, such as DETENT_DATA_DIR for --data-dir.";

  @CommandLine.Option(
      names = "--verbose",
      fallbackValue = "true",
      order = 100,
      description = "Log in detail, with all that Kafka says.")
  boolean verbose;

  final Lifetime lifetime = new Lifetime();

  /** Returns once the service is ready. */
  abstract void start() throws Failure, StartupException, InterruptedException;

  @Override
  public final Integer call() throws Failure, InterruptedException {
    lifetime.stopOnExit();
    int exitCode = 1;
    try {
      start();
      throw lifetime.awaitFailure();
    } catch (StartupException e) {
      throw new Failure(String.valueOf(e.getMessage()));
    } catch (CommandLine.ParameterException e) {
      exitCode = 2;
      throw e;
    } finally {
      lifetime.failed(exitCode);
    }
  }

  final Scheduler startScheduler(KafkaSettings kafka, HostSettings host, Server server)
      throws StartupException {
    Scheduler scheduler = Scheduler.start(kafka, host, server.registry());
    lifetime.stopFirst(scheduler);
    lifetime.watch(scheduler.failure());
    server.attachScheduler(scheduler);
    return scheduler;
  }

  final Executor startExecutor(
      KafkaSettings kafka, HostSettings host, ExecutorSettings settings, Server server)
      throws StartupException {
    Executor executor = Executor.start(kafka, host, settings, server.registry());
    lifetime.stopFirst(executor);
    lifetime.watch(executor.failure());
    server.attachExecutor(
        executor::health,
        wanted ->
            executor.output(
                new TaskId(
                    wanted.key(),
                    wanted.job(),
                    wanted.jobUid(),
                    wanted.namespace(),
                    wanted.task(),
                    wanted.index(),
                    wanted.attempt()),
                wanted.container(),
                wanted.tailLines(),
                wanted.follow()));
    return executor;
  }
}
