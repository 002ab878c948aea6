package dev.detent.cli.offline;

import dev.detent.cli.manifests.FilesCommand;
import dev.detent.cli.manifests.Report;
import dev.detent.cli.terminal.Failure;
import dev.detent.cli.terminal.Trees;
import dev.detent.schemas.write.ManifestWriter;
import picocli.CommandLine;

/** {@code detent convert}. */
@CommandLine.Command(
    name = "convert",
    description = {
      "Print CronJob, Furiko and Detent manifests as short native ones.",
      "Needs no server. One that cannot be converted is reported and left out, and the exit code is 1."
    },
    footer = {
      "  kubectl get cronjobs -A -o yaml | detent convert -f - > jobconfigs.yaml",
      "  detent convert -f cronjobs/ -o json"
    })
public final class ConvertCommand extends FilesCommand {
  @CommandLine.Option(
      names = {"-o", "--output"},
      paramLabel = "FORMAT",
      description = "yaml (the default), or json for an array.")
  Trees.Format format = Trees.Format.YAML;

  @Override
  protected void run(Report report) throws Failure {
    try (Trees trees = new Trees(out(), format)) {
      read(report, found -> found.manifest().map(ManifestWriter::tree).ifPresent(trees::add));
    }
  }
}
