import type { Route } from './route';

export const feedRoutes: Route[] = [];
