import { createHash, timingSafeEqual } from 'node:crypto';
import { Failure } from '../failure';

export function checkToken(request: Request, expected: string | undefined): void {
  if (!expected) throw new Failure(401, 'This server has no API token. Start it with HEADROOM_API_TOKEN set.');
  const given = /^Bearer +(.+)$/i.exec(request.headers.get('Authorization') ?? '')?.[1];
  if (given === undefined) throw new Failure(401, 'Send the header "Authorization: Bearer TOKEN".');
  if (!timingSafeEqual(digest(given), digest(expected)))
    throw new Failure(401, 'The token in Authorization is not valid.');
}

function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
