import { importDirection } from './import-direction.js';
import { pure } from './pure.js';

export default { meta: { name: 'headroom' }, rules: { 'import-direction': importDirection, pure } };
