export { isDatabaseOutage, UnavailableError } from './errors';
export { startHousekeeping } from './housekeeping';
export { Runtime, type Commit, type RuntimeStatus } from './runtime';
