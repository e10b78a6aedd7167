import { z } from 'zod';

const tableSchema = z.object({ name: z.string(), columns: z.array(z.string()) });
export type Table = z.output<typeof tableSchema>;

const partitionSchema = z.object({
  name: z.string(),
  parent: z.string(),
  bound: z.string().regex(/^(DEFAULT|FOR VALUES [^;]+)$/),
  /** Where it is partitioned in turn. */
  key: z
    .string()
    .regex(/^(RANGE|LIST|HASH) [^;]+$/)
    .nullable(),
});
export type Partition = z.output<typeof partitionSchema>;

/** What a backup says of itself, ahead of its rows. */
export const manifestSchema = z.object({
  version: z.string(),
  createdAt: z.iso.datetime(),
  kind: z.string(),
  postgres: z.int(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  /** Their rows follow in this order. A partition's are among those of its table. */
  tables: z.array(tableSchema),
  /** Parents first. */
  partitions: z.array(partitionSchema),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;

export interface Copied {
  readonly manifest: Manifest;
  /** By table. */
  readonly rows: ReadonlyMap<string, number>;
}
