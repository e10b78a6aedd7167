import type { HonoRequest } from 'hono';
import { InputError } from '@/lib/input-error';
import { decodeText } from '@/server/files/text';
import { checkNesting } from './nesting';

export async function readJson(request: HonoRequest): Promise<unknown> {
  const text = decodeText(new Uint8Array(await request.arrayBuffer()));
  checkNesting(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`The body is not JSON: ${error instanceof Error ? error.message : String(error)}`);
  }
}
