// The global set-up of both Vitest and Playwright.
export { startSharedPostgres as default } from './postgres';
