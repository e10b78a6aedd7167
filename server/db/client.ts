import type { Prisma, PrismaClient } from './generated/client';
import type { Writer } from './writer';

export type Db = PrismaClient;
export type Transaction = Prisma.TransactionClient;

export interface Database {
  readonly db: Db;
  readonly writer: Writer;
  /** For connections of one's own, such as an import's. It includes the password. */
  readonly url: string;
  /** Disconnects, and stops Postgres if it is ours. */
  close(): Promise<void>;
}
