import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addBuildCommand } from './commands/build.ts';
import { addExportCommand } from './commands/export.ts';
import { addGenerateCommand } from './commands/generate.ts';
import { addInfoCommand } from './commands/info.ts';
import { addPublishCommand } from './commands/publish.ts';
import { addReconstructCommand } from './commands/reconstruct.ts';
import { addSeriesCommand } from './commands/series.ts';
import { addServeCommand } from './commands/serve.ts';
import { addUpdateCommand } from './commands/update.ts';
import { reportFault } from './faults.ts';
import { examples } from './flags.ts';
import { ignoreClosedPipes, printError } from './terminal.ts';

/**
 * Runs one command line and sets the process's exit code.
 * Commands import the tiler and the server inside their actions, so that help is quick.
 */
export async function run(args: string[]): Promise<void> {
  ignoreClosedPipes();
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = error instanceof CommanderError ? error.exitCode : reportFault(error);
  }
}

function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('cityloom/package.json');
  const program = new Command('cityloom')
    .description(description)
    .version(version)
    .exitOverride()
    .addHelpText('after', examples('build delft.city.json -o delft.db', 'serve delft.db'));
  addBuildCommand(program);
  addUpdateCommand(program);
  addServeCommand(program);
  addExportCommand(program);
  addPublishCommand(program);
  addInfoCommand(program);
  addGenerateCommand(program);
  addSeriesCommand(program);
  addReconstructCommand(program);
  reportUsageInOneLine(program, 'cityloom');
  return program;
}

function reportUsageInOneLine(command: Command, name: string): void {
  for (const child of command.commands) reportUsageInOneLine(child, `${name} ${child.name()}`);
  command.configureOutput({
    outputError(text) {
      const fault = text
        .trimEnd()
        .replace(/^error: |\.$/g, '')
        .replace('\n(Did you mean', ' (did you mean');
      printError(`${fault}; see "${name} --help".`);
    },
  });
}
