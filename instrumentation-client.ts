import { config } from 'zod/v4/core';

// Next runs this first. Zod would otherwise try eval, which the content security policy reports as a violation.
config({ jitless: true });
