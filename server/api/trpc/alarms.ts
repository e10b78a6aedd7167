import { router } from './base';

export const alarmsRouter = router({});
