// Everything under scripts/build runs before any package is installed, so it imports only Node's own modules.
import { withBuildLock } from './lock.js';
import { STEPS } from './steps.js';

async function refresh(name) {
  const step = STEPS[name];
  if (step.isFresh()) return;
  for (const need of step.needs) await refresh(need);
  process.stderr.write(`${step.title}...\n`);
  await step.run().catch((cause) => {
    throw new Error(`${step.title} failed:\n${cause.message}`, { cause });
  });
}

/** Brings the named steps up to date. Progress goes to standard error, and nothing to standard output. */
export async function buildOrExit(names) {
  const wanted = ['packages', ...names];
  try {
    const unknown = names.find((name) => !Object.hasOwn(STEPS, name));
    if (unknown) throw new Error(`"${unknown}" is not a build step. They are: ${Object.keys(STEPS).join(', ')}.`);
    if (wanted.every((name) => STEPS[name].isFresh())) return;
    await withBuildLock(async () => {
      for (const name of wanted) await refresh(name);
    });
  } catch (error) {
    process.stderr.write(`headroom: ${error.message}\n`);
    process.exit(1);
  }
}
