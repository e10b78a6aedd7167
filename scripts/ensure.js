// node scripts/ensure.js STEP...    runs those of the named build steps that are missing or stale
import { buildOrExit } from './build/index.js';

await buildOrExit(process.argv.slice(2));
