import path from 'node:path';
import type { Command } from 'commander';
import { InputError } from '@/lib/input-error';
import { fileNameSchema } from '@/server/services/schemas/imports';
import { totalsOf, type Mapping } from '@/server/services/schemas/mapping';
import { addMappingFlags, mappingFromFlags, refuseQuestions, type MappingFlags } from './import-flags';
import { describeImport, describeReading } from './importing/describe';
import { ProgressLine } from './importing/progress';
import { findServer, type ServerFlags } from './importing/remote';
import { sendFile } from './importing/send';
import { printJson, printLines } from './output';

interface ImportFlags extends MappingFlags, ServerFlags {
  readonly dryRun?: true;
  readonly json?: true;
}

const EXAMPLES = `
Examples:
  headroom import week.xlsx --dry-run
  headroom import week.csv --time-zone Europe/Madrid --map dl="PRB DL"`;

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('read a file of measurements into a running server')
    .argument('<file>', 'CSV, TSV, XLSX or 3GPP PM XML, plain or gzipped')
    .option('--dry-run', 'only show what is understood of the file; needs no server')
    .option('--json', 'print one JSON document');
  addMappingFlags(command)
    .option('--url <url>', 'the server (default: HEADROOM_URL, else its host and port)')
    .option('--host <host>', 'its host (default: HEADROOM_HOST, else 127.0.0.1)')
    .option('--port <n>', 'its port (default: HEADROOM_PORT, else 3000)')
    .option('--token <token>', "an operator's API token (default: HEADROOM_API_TOKEN)")
    .addHelpText('after', EXAMPLES)
    .action(importFile);
}

async function importFile(file: string, flags: ImportFlags): Promise<void> {
  const mapping = mappingFromFlags(flags);
  const name = fileNameSchema.catch('file').parse(path.basename(file));
  if (flags.dryRun) return dryRun({ path: file, name }, mapping, flags);

  const server = findServer(flags, process.env);
  const answer = await sendFile(server, { path: file, name }, mapping);
  if (flags.json) printJson(answer);
  else printLines(describeImport(answer, server.url));
}

async function dryRun(file: { path: string; name: string }, mapping: Mapping, { json }: ImportFlags): Promise<void> {
  const { surveyFile } = await import('@/server/measurements');
  const progress = new ProgressLine();
  const survey = await surveyFile(file, mapping, { onProgress: (share) => progress.show('Reading', share) })
    .catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${file.path}: ${error.message}`) : error;
    })
    .finally(() => progress.clear());
  refuseQuestions(survey, file.name);

  const iso = (at: number | null): string | null => (at === null ? null : new Date(at).toISOString());
  const { notes, skippedRows, from, to } = survey;
  const found = {
    name: file.name,
    ...totalsOf(survey),
    from: iso(from),
    to: iso(to),
    mapping: survey.mapping,
    notes,
    skippedRows,
  };
  if (json) printJson(found);
  else printLines([...describeReading(found), '', 'Nothing was stored: this was a dry run.']);
}
