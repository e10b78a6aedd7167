import { destination, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { EXIT_FAILED } from '../output';
import { redact, redactText } from './redact';
import type { Settings } from './settings';

type Fields = Record<string, unknown>;

/** Hiding a shorter one would garble ordinary words, and so give it away. URLs lose their passwords regardless. */
const SHORTEST_SECRET = 9;

/** JSON lines on standard error. Every field and message passes through `redact`, whoever logs it. */
export function createLogger(
  { logLevel, apiToken, databaseUrl }: Pick<Settings, 'logLevel' | 'apiToken' | 'databaseUrl'>,
  stream: DestinationStream = destination({ fd: 2, sync: true }),
): Logger {
  const password = databaseUrl && URL.canParse(databaseUrl) ? new URL(databaseUrl).password : '';
  const decoded = new URLSearchParams(`password=${password.replaceAll('+', '%2B')}`).get('password') ?? '';
  const secrets = [apiToken ?? '', password, decoded].filter(({ length }) => length >= SHORTEST_SECRET);
  const clean = (fields: object): Fields => redact(fields, secrets) as Fields;
  return pino(
    {
      level: logLevel,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }), log: clean },
      // Pino's own would copy all that an error carries.
      serializers: { err: (described: unknown) => described },
      hooks: {
        // The last word, which also covers formatted messages and the fields of a child logger.
        streamWrite(line) {
          const { err, msg, ...fields } = JSON.parse(line) as { err?: unknown; msg?: unknown };
          const message = typeof msg === 'string' ? redactText(msg, secrets) : undefined;
          return `${JSON.stringify({ ...clean(fields), msg: message, err })}\n`;
        },
      },
    },
    stream,
  );
}

/** What libraries print, and what nobody catches, goes through the log too. It is for a process that only serves. */
export function logStrays(logger: Logger): void {
  for (const level of ['warn', 'error'] as const) {
    console[level] = (...details: unknown[]) => logger[level]({ details }, 'A library reported a problem');
  }
  process.on('uncaughtException', (error) => {
    logger.fatal({ err: error }, 'An error was not caught');
    // Next has a listener of its own once it runs, and carries on.
    if (process.listenerCount('uncaughtException') === 1) process.exit(EXIT_FAILED);
  });
}
