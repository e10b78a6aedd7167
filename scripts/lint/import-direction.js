import path from 'node:path';
import { ROOT } from '../process.js';

/** The folders of server/, top first. Each may import from its own row and the rows below. */
const LAYERS = [
  ['cli'],
  ['api', 'simulator', 'measurements', 'diameter', 'packets'],
  ['services'],
  ['runtime'],
  ['db'],
  // Whatever is not named above belongs here too: small helpers that any layer may use.
  ['engine'],
];
const ENGINE_PACKAGES = ['zod'];

function partsOf(file) {
  return path.relative(ROOT, file).split(path.sep);
}

/** The path from the project's root that an import leads to, in parts; undefined for a package. */
function resolve(specifier, importer) {
  if (specifier.startsWith('@/')) return partsOf(path.join(ROOT, specifier.slice(2)));
  return specifier.startsWith('.') ? partsOf(path.resolve(path.dirname(importer), specifier)) : undefined;
}

function depthOf([, folder]) {
  const depth = LAYERS.findIndex((row) => row.includes(folder));
  return depth === -1 ? LAYERS.length - 1 : depth;
}

const inLib = (parts) => parts[0] === 'lib';
const inServer = (parts) => parts[0] === 'server';
const inConsole = (parts) => parts[0] === 'app' || parts[0] === 'components';
const inEngine = (parts) => inServer(parts) && parts[1] === 'engine';
const inSchemas = (parts) => inServer(parts) && parts.includes('schemas');

function packageFault(from, name, typesOnly) {
  if (inEngine(from) && !ENGINE_PACKAGES.includes(name.split('/')[0])) return 'engine';
  return inSchemas(from) && !typesOnly && name.startsWith('node:') ? 'schemas' : undefined;
}

function fileFault(from, to, typesOnly) {
  if (inEngine(from) && !inEngine(to) && !inLib(to)) return 'engine';
  if (inLib(from) && (inServer(to) || inConsole(to))) return 'lib';
  if (inConsole(from) && inServer(to) && !typesOnly && !inSchemas(to)) return 'console';
  if (inSchemas(from) && !typesOnly && !inSchemas(to) && !inLib(to)) return 'schemas';
  if (inServer(from) && (inConsole(to) || (inServer(to) && depthOf(to) < depthOf(from)))) return 'upward';
  return undefined;
}

/** It goes by where an import leads, so `../` and `@/` are treated alike. */
export const importDirection = {
  meta: {
    type: 'problem',
    messages: {
      engine: `The engine imports only itself, lib/ and ${ENGINE_PACKAGES.join(', ')}.`,
      lib: 'lib/ is shared by the server and the console, so it imports from neither.',
      console: 'From server/ the console takes only types (with "import type") and what is in a schemas/ folder.',
      schemas: 'Schemas run in the browser too, so they take values only from other schemas and lib/.',
      upward: 'This import points up the layers, which are listed in scripts/lint/import-direction.js.',
    },
  },
  create(context) {
    const from = partsOf(context.filename);

    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string') return;
      const typesOnly = node.type === 'TSImportType' || (node.importKind ?? node.exportKind) === 'type';
      const to = resolve(specifier, context.filename);
      const messageId = to ? fileFault(from, to, typesOnly) : packageFault(from, specifier, typesOnly);
      if (messageId) context.report({ node: node.source, messageId });
    }

    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check };
  },
};
