// npm runs this to pack the project and to install it from a git URL, which both need a full build. It also runs it
// after installing a checkout's own packages; there nothing is built until a command needs it.
import { realpathSync } from 'node:fs';
import { buildOrExit } from './build/index.js';
import { ROOT } from './process.js';

const { npm_command: command, npm_config_local_prefix: project = ROOT } = process.env;
const installingOwnPackages = ['ci', 'install'].includes(command) && realpathSync(project) === ROOT;

if (!installingOwnPackages) await buildOrExit(['server', 'console']);
