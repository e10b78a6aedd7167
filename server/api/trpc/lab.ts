import { router } from './base';

export const labRouter = router({});
