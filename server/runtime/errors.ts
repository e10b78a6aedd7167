/** The runtime cannot take work just now. Trying again shortly is safe for anything but an unkeyed command. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';

  constructor(message = OUTAGE_WORDS.unreachable, options?: ErrorOptions) {
    super(message, options);
  }
}

/** Why the runtime takes no commands: the database does not answer, has no room, or turned a write down. */
export type OutageCause = 'unreachable' | 'full' | 'refused';

export const OUTAGE_WORDS: Record<OutageCause, string> = {
  unreachable: 'Headroom cannot use its database just now.',
  full: "Headroom cannot store anything: its database's disk is full.",
  refused: 'Headroom cannot store anything: its database turned a write down.',
};

/** Prisma's names for it, the socket's, then SQLSTATE classes 08 (connection), 53 (resources) and 57P (shutdown). */
const OUTAGE_CODE =
  /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|P2028|E(PIPE|CONNRESET|CONNREFUSED|TIMEDOUT)|(08|53)\w{3}|57P\d\d)$/;
const [DISK_FULL, READ_ONLY] = ['53100', '25006'];
/** The driver gives these no code. */
const OUTAGE_MESSAGE =
  /^(Connection terminated|Cannot open database|timeout exceeded when trying to connect)|is not queryable$/;

interface WrappedError {
  readonly kind?: unknown;
  readonly code?: unknown;
  readonly originalCode?: unknown;
  readonly message?: unknown;
  readonly cause?: unknown;
  readonly meta?: { readonly driverAdapterError?: unknown };
}

/** Whether a query failed for want of a database, through no fault of its own. */
export function isDatabaseOutage(error: unknown): boolean {
  return layersOf(error).some(
    (layer) =>
      codesOf(layer).some((code) => OUTAGE_CODE.test(code) || code === READ_ONLY) ||
      OUTAGE_MESSAGE.test(String(layer.message)),
  );
}

export function causeOf(error: unknown): OutageCause {
  const codes = layersOf(error).flatMap(codesOf);
  if (codes.includes(DISK_FULL)) return 'full';
  return isDatabaseOutage(error) && !codes.includes(READ_ONLY) ? 'unreachable' : 'refused';
}

function layersOf(error: unknown): WrappedError[] {
  if (typeof error !== 'object' || error === null) return [];
  const layer: WrappedError = error;
  return [layer, ...layersOf(layer.cause), ...layersOf(layer.meta?.driverAdapterError)];
}

function codesOf({ kind, code, originalCode }: WrappedError): string[] {
  return [kind, code, originalCode].map(String);
}
