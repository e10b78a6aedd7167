import { router } from './base';

export const controlsRouter = router({});
