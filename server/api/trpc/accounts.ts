import { router } from './base';

export const accountsRouter = router({});
