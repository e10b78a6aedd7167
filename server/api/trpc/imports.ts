import { router } from './base';

export const importsRouter = router({});
