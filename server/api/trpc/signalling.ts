import { router } from './base';

export const signallingRouter = router({});
