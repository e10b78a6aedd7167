/** The runtime cannot take work just now. Trying again shortly is safe for anything but an unkeyed command. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';

  constructor(message = 'Headroom cannot use its database just now.', options?: ErrorOptions) {
    super(message, options);
  }
}

/** Prisma's names for it, the socket's, then SQLSTATE classes 08 (connection), 53 (resources) and 57P (shutdown). */
const OUTAGE_CODE = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|P2028|EPIPE|(08|53)\w{3}|57P\d\d)$/;
/** The driver gives these no code. */
const OUTAGE_MESSAGE = /^(Connection terminated|timeout exceeded when trying to connect)|is not queryable$/;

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
  if (typeof error !== 'object' || error === null) return false;
  const { kind, code, originalCode, message, cause, meta }: WrappedError = error;
  return (
    [kind, code, originalCode].some((name) => OUTAGE_CODE.test(String(name))) ||
    OUTAGE_MESSAGE.test(String(message)) ||
    [cause, meta?.driverAdapterError].some(isDatabaseOutage)
  );
}
