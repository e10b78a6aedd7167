import type { z } from 'zod';
import type { Context } from '../context';
import type { Role } from '@/server/services/schemas/roles';

type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;
type Fields = z.ZodObject | undefined;

interface Definition<
  Params extends Fields,
  Query extends Fields,
  Headers extends Fields,
  Body,
  Answer extends z.ZodType,
> {
  readonly method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  /** Below /api/v1, with `{name}` for a parameter. */
  readonly path: string;
  /** The least role that may call it. */
  readonly role: Role;
  readonly operationId: string;
  readonly summary: string;
  readonly params?: Params;
  readonly query?: Query;
  readonly headers?: Headers;
  readonly body?: Body;
  /** In place of `body`: a file as it was saved, in one of these media types. */
  readonly file?: readonly string[];
  /** In place of `body`: a file of any type that may be too large to hold in memory. */
  readonly upload?: true;
  readonly answer: Answer;
  handle(
    context: Context,
    input: {
      params: Parsed<Params>;
      query: Parsed<Query>;
      headers: Parsed<Headers>;
      body: Parsed<Body>;
      file: Uint8Array;
      upload: () => AsyncIterable<Uint8Array>;
    },
  ): Promise<z.output<Answer>>;
}

/** One description serves, checks and documents a call, so the three cannot drift apart. */
export type Route = Omit<Definition<Fields, Fields, Fields, z.ZodType | undefined, z.ZodType>, 'handle'> & {
  handle(
    context: Context,
    input: Record<'params' | 'query' | 'headers' | 'body' | 'file' | 'upload', unknown>,
  ): Promise<unknown>;
};

export function route<
  Answer extends z.ZodType,
  Params extends Fields = undefined,
  Query extends Fields = undefined,
  Headers extends Fields = undefined,
  Body extends z.ZodType | undefined = undefined,
>(definition: Definition<Params, Query, Headers, Body, Answer>): Route {
  return definition;
}
