export { causeOf, isDatabaseOutage, OUTAGE_WORDS, UnavailableError, type OutageCause } from './errors';
export { startHousekeeping } from './housekeeping';
export { Runtime, type Commit, type RuntimeStatus } from './runtime';
export { repeat } from './repeat';
export { takingTurns } from './turns';
export { startTicking } from './ticker';
