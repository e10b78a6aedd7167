export { describeMismatch } from './check';
export { narrate } from './narrate';
export { runScenario } from './run';
export { parseScenario, readScenario } from './scenario';
