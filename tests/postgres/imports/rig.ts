import { readdirSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'vitest';
import { query } from '../../support/postgres';
import type { Clients } from '../../support/server';

const HEADER = 'time,cell,dl_pct,ul_pct';

/** A row for each load, an hour apart, on a day long past. The uplink is always 10%. */
export function hourly(cell: string, loads: readonly number[], firstHour = 0) {
  return loads.map((load, index) => `2020-03-10 ${String(firstHour + index).padStart(2, '0')}:00,${cell},${load},10`);
}
export const csv = (rows: readonly string[]) => `${[HEADER, ...rows].join('\n')}\n`;

/** Its one date could be 3 April or 4 March. */
export const ambiguous = (cell: string) =>
  `When,Cell,DL PRB usage (%)\n03/04/2020 10:00,${cell},40\n03/04/2020 11:00,${cell},50\n`;

export function post({ send }: Clients, body: string | Uint8Array, search: Record<string, string> = {}) {
  return send(`/api/v1/imports?${new URLSearchParams({ name: 'load.csv', ...search })}`, {
    method: 'POST',
    body: body as string,
  });
}

export async function imported(...call: Parameters<typeof post>) {
  const response = await post(...call);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export async function storedLoads(databaseUrl: string, cell: string) {
  const rows = await query(databaseUrl, 'SELECT dl_pct FROM sample WHERE cell = $1 ORDER BY at', [cell]);
  return rows.map((row) => row.dl_pct);
}

export const cellNames = async ({ call }: Clients) => (await call('GET', '/cells')).map(({ id }: { id: string }) => id);

export async function uploadFolder(databaseUrl: string) {
  const [{ value }] = await query(databaseUrl, "SELECT value FROM setting WHERE key = 'uploads'");
  return path.join(os.tmpdir(), `headroom-uploads-${value.folder}`);
}
export const copiesHeld = async (databaseUrl: string) => readdirSync(await uploadFolder(databaseUrl));

/** Each look is a call to the server, so not too often. */
export const eventually = <Value>(look: () => Value) => expect.poll(look, { interval: 100 });

/** Sends a file as the console does, and gives its id once it has been read. */
export async function previewed(server: Clients, body: string | Uint8Array, name = 'load.csv') {
  const { id } = await (
    await server.send(`/api/uploads?name=${name}`, { method: 'POST', body: body as string })
  ).json();
  return { id: id as string, ...(await whenRead(server, id)) };
}

export async function whenRead({ trpc }: Clients, id: string) {
  await eventually(async () => (await trpc.imports.upload.get.query({ id })).progress).toBeNull();
  return trpc.imports.upload.get.query({ id });
}
