import type { Command } from 'commander';
import { EXIT_FAILED, printJson, printLines, tell } from './output';

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run a scenario through the engine and check its expectations; needs no database')
    .argument('<scenario>', 'a JSON file with a policy, cells and commands')
    .option('--json', 'print the results and the final bearers as one JSON document')
    .action(run);
}

async function run(path: string, options: { json?: boolean }): Promise<void> {
  const { describeMismatch, narrate, readScenario, runScenario } = await import('../scenarios');
  const scenario = await readScenario(path);
  const outcome = runScenario(scenario);

  if (options.json) printJson({ results: outcome.steps.map(({ result }) => result), bearers: outcome.bearers });
  else printLines(narrate(scenario, outcome));

  for (const mismatch of outcome.mismatches) tell(describeMismatch(mismatch));
  if (outcome.mismatches.length > 0) process.exitCode = EXIT_FAILED;
}
