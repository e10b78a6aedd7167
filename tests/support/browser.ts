import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { LaunchOptions } from '@playwright/test';
import { PACKAGE_ROOT } from '@/server/package-root';

/** The headless shell comes first: it has no browser UI to start for each test. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--disable-quic',
  '--disable-gpu',
  '--no-first-run',
  '--no-pings',
];

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function onPath(names: string[], PATH = ''): string | undefined {
  const folders = PATH.split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(isProgram);
}

/** The package unpacks into TMPDIR, and includes its NSS libraries only if it takes itself to be on AWS Lambda. */
function unpack(folder: string): void {
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.new-`);
  try {
    execFileSync(process.execPath, ['-e', "import('@sparticuz/chromium').then((it) => it.default.executablePath())"], {
      cwd: PACKAGE_ROOT,
      env: { NODE_ENV: 'test', TMPDIR: draft, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' },
    });
    // The package's own list of font folders is Lambda's.
    const fonts =
      '<dir prefix="relative">.</dir><dir>/usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
    fs.writeFileSync(path.join(draft, 'fonts', 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
    fs.renameSync(draft, folder);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    if (!fs.existsSync(folder)) throw error;
  }
}

function packagedChromium(env: NodeJS.ProcessEnv): LaunchOptions {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chromium was found. Put one on PATH, or set HEADROOM_CHROMIUM to Chromium or Chrome.');
  }
  const manifest = path.join(PACKAGE_ROOT, 'node_modules/@sparticuz/chromium/package.json');
  const folder = path.join(PACKAGE_ROOT, '.cache', `chromium-${JSON.parse(fs.readFileSync(manifest, 'utf8')).version}`);
  if (!fs.existsSync(folder)) unpack(folder);
  return {
    executablePath: path.join(folder, 'chromium'),
    env: {
      ...env,
      LD_LIBRARY_PATH: [path.join(folder, 'al2023', 'lib'), env.LD_LIBRARY_PATH].filter(Boolean).join(':'),
      FONTCONFIG_PATH: path.join(folder, 'fonts'),
    },
  };
}

/** Options for `chromium.launch`: the browser that HEADROOM_CHROMIUM names, else one on PATH, else the one from npm. */
export function chromiumOptions(env = process.env): LaunchOptions {
  const chosen = env.HEADROOM_CHROMIUM;
  if (chosen === 'npm') return { ...packagedChromium(env), args: QUIET };
  const executablePath = chosen && isProgram(chosen) ? chosen : onPath(chosen ? [chosen] : NAMES, env.PATH);
  if (executablePath) return { executablePath, args: QUIET };
  if (chosen) throw new Error(`HEADROOM_CHROMIUM names ${chosen}, which is not a program.`);
  return { ...packagedChromium(env), args: QUIET };
}
