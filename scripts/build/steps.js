import fs from 'node:fs';
import path from 'node:path';
import { ROOT, runQuietly } from '../process.js';
import { filesUnder, fingerprint, readIfThere } from './fingerprint.js';

// A step has a `title`, the steps that it `needs` in order to run, `isFresh()` and `run()`.

const COMMON_INPUTS = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts/build'];
const GENERATED_CLIENT = 'server/db/generated';

/** npm keeps its own record of what it installed, so an `npm ci` run by hand counts too. */
function installStep(isWanted) {
  return {
    title: 'Installing packages',
    needs: [],
    isFresh() {
      const installed = JSON.parse(readIfThere('node_modules/.package-lock.json') ?? '{}').packages ?? {};
      return Object.entries(JSON.parse(readIfThere('package-lock.json')).packages)
        .filter(([place, locked]) => place !== '' && !locked.optional && isWanted(locked))
        .every(([place, locked]) => installed[place]?.version === locked.version);
    },
    // No install script is needed, and Prisma's would try a download.
    run: () =>
      runQuietly('npm', ['ci', '--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund']),
  };
}

/** The fingerprint of the inputs is kept inside the output, and written last. */
function outputStep({ title, needs, output, inputs, make }) {
  const stamp = `${output}/.fingerprint`;
  return {
    title,
    needs,
    isFresh: () => readIfThere(stamp) === fingerprint(inputs()),
    async run() {
      const before = fingerprint(inputs());
      fs.rmSync(path.join(ROOT, stamp), { force: true });
      await make();
      fs.writeFileSync(path.join(ROOT, stamp), before);
    },
  };
}

function runTool(script, args, env) {
  return runQuietly(process.execPath, [path.join(ROOT, 'node_modules', script), ...args], env);
}

function serverSources() {
  return filesUnder('server').filter((file) => !file.startsWith(`${GENERATED_CLIENT}/`));
}

function serverEntryPoints() {
  const entryPoints = { main: 'server/cli/main.ts' };
  for (const file of serverSources().filter((source) => source.endsWith('.worker.ts'))) {
    const name = path.basename(file, '.ts');
    if (name in entryPoints) throw new Error(`${file} and ${entryPoints[name]} would both become dist/${name}.js.`);
    entryPoints[name] = file;
  }
  return entryPoints;
}

async function bundleServer() {
  const { build } = await import('esbuild');
  fs.rmSync(path.join(ROOT, 'dist'), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: serverEntryPoints(),
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    logLevel: 'silent',
  });
}

async function buildConsole() {
  await runTool('next/dist/bin/next', ['build'], { NODE_ENV: 'production' });
  // In a container, Next's command line leaves an empty folder of this name.
  await fs.promises.rmdir(path.join(ROOT, 'cache')).catch(() => {});
}

export const STEPS = {
  packages: installStep((locked) => !locked.dev && !locked.devOptional),
  tools: installStep(() => true),
  client: outputStep({
    title: 'Generating the database client',
    needs: ['tools'],
    output: GENERATED_CLIENT,
    inputs: () => ['package-lock.json', 'prisma.config.ts', ...filesUnder('prisma')],
    // Generating does not use the schema engine, but Prisma downloads it unless it is told of some executable.
    make: () => runTool('prisma/build/index.js', ['generate'], { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }),
  }),
  server: outputStep({
    title: 'Building the server',
    needs: ['tools', 'client'],
    output: 'dist',
    inputs: () => [...[...COMMON_INPUTS, 'prisma', 'lib'].flatMap(filesUnder), ...serverSources()],
    make: bundleServer,
  }),
  console: outputStep({
    title: 'Building the console',
    needs: ['tools'],
    output: '.next',
    // The linter sees to it that schemas are all the console takes from the server.
    inputs: () => [
      ...[
        ...COMMON_INPUTS,
        'next.config.js',
        'postcss.config.js',
        'instrumentation-client.ts',
        'app',
        'components',
        'lib',
      ].flatMap(filesUnder),
      ...serverSources().filter((file) => file.includes('/schemas/')),
    ],
    make: buildConsole,
  }),
};
