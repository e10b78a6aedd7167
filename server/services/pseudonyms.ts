import { createCipheriv, createDecipheriv } from 'node:crypto';
import { imsiSchema } from '@/server/engine';

const BLOCK_BYTES = 16;

/**
 * Opaque, lasting ids for UEs, so that links hold no IMSI. An IMSI fits one AES block, and enciphering that block
 * needs no table and gives the same id after the UE has left and come back.
 */
export class Pseudonyms {
  constructor(private readonly key: Uint8Array) {}

  refOf(imsi: string): string {
    const cipher = createCipheriv('aes-128-ecb', this.key, null).setAutoPadding(false);
    return cipher.update(imsi.padEnd(BLOCK_BYTES), 'latin1').toString('base64url');
  }

  imsiOf(ref: string): string | undefined {
    const block = Buffer.from(ref, 'base64url');
    if (block.length !== BLOCK_BYTES) return undefined;
    const decipher = createDecipheriv('aes-128-ecb', this.key, null).setAutoPadding(false);
    return imsiSchema.safeParse(decipher.update(block).toString('latin1').trimEnd()).data;
  }
}
