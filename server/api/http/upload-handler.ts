import type { Handler } from 'hono';
import { z } from 'zod';
import { parseInput } from '@/lib/input-error';
import { authorise } from '@/server/services/access';
import { startCapture } from '@/server/services/captures/captures';
import type { Services } from '@/server/services/context';
import { captureQuerySchema, settingsOf } from '@/server/services/schemas/captures';
import { fileNameSchema } from '@/server/services/schemas/imports';
import { uploadedBytes } from './body-limit';
import { consoleCaller } from './callers';
import type { Turnstile } from './turnstile';

export const UPLOAD_PATH = '/api/uploads';
export const CAPTURE_UPLOAD_PATH = `${UPLOAD_PATH}/captures`;

/** Takes a file from the console and starts on its preview. It is not tRPC, so that the browser can show its progress. */
export function serveUploads({ accounts, imports }: Services, openDemo: boolean, turnstile: Turnstile): Handler {
  return async (c) => {
    const { actor } = await consoleCaller({ accounts, openDemo }, c.req.raw.headers, { renew: false });
    turnstile.admit(actor, 'other');
    authorise(actor, 'operator');
    const { name } = parseInput(z.object({ name: fileNameSchema }), c.req.query());
    const upload = await imports.receive(name, uploadedBytes(c.req.raw));
    void upload.examine({});
    return c.json({ id: upload.id });
  };
}

/** Takes a capture from the console and starts learning from it. */
export function serveCaptureUploads(services: Services, openDemo: boolean, turnstile: Turnstile): Handler {
  return async (c) => {
    const { actor } = await consoleCaller({ ...services, openDemo }, c.req.raw.headers, { renew: false });
    turnstile.admit(actor, 'other');
    authorise(actor, 'operator');
    const { name, ...query } = parseInput(captureQuerySchema.extend({ name: fileNameSchema }), c.req.query());
    const { id } = await startCapture({ ...services, actor }, name, settingsOf(query), uploadedBytes(c.req.raw));
    return c.json({ id });
  };
}
