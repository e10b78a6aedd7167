/** The kinds of thing that a screen can be out of date about. */
export const TOPICS = [
  'network',
  'decisions',
  'samples',
  'config',
  'alarms',
  'sources',
  'signalling',
  'flows',
  'captures',
] as const;
export type Topic = (typeof TOPICS)[number];

/** A pulse comes at least this often, so a longer silence means that the connection is lost. */
export const HEARTBEAT_MS = 2_000;

/** Of the console's calls in one request. */
export const MAX_CALLS_PER_BATCH = 50;
