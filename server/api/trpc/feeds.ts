import { router } from './base';

export const feedsRouter = router({});
