import type { Origin } from '../schemas/imports';
import type { Mapping, Survey } from '../schemas/mapping';
import type { Actor } from '../schemas/roles';

export interface Understanding {
  readonly survey: Survey;
  /** What was given, on top of what was saved. */
  readonly chosen: Mapping;
  /** What a mapping is saved under, for files like this one to find it. Undefined until it shows columns. */
  readonly fingerprint: string | undefined;
  /** The name of the file from which the mapping was saved, where a saved one was used. */
  readonly savedFrom: string | null;
}

/** A private copy of a file. It lasts until it is imported or discarded, or nobody looks at it any more. */
export interface Upload {
  readonly id: string;
  readonly name: string;
  /** Where it came from the watched folder. */
  readonly watched?: { readonly path: string; readonly signature: string };
  /** The latest that could be had. While there is a `fault` or `progress`, it is of an earlier mapping. */
  readonly understanding: Understanding | undefined;
  readonly fault: string | undefined;
  /** From 0 to 1 while it is being read. */
  readonly progress: number | undefined;
  /** Reads it under this mapping, in place of any reading under way. It never rejects. */
  examine(mapping: Mapping): Promise<void>;
  discard(): Promise<void>;
}

export interface ImportRequest {
  readonly actor: Actor;
  readonly origin: Origin;
  /** For an upload that has not been examined. */
  readonly mapping?: Mapping | undefined;
}

export interface ImportJob {
  readonly id: number;
  /** Undefined while it waits for its turn. */
  readonly progress: number | undefined;
  /** It never rejects: the import's row says how it ended. */
  readonly ended: Promise<void>;
  cancel(): void;
}

export interface WatchedFolder {
  readonly path: string;
  /** Why it cannot be read just now. */
  readonly fault: string | undefined;
  /** How many files may still be being written. */
  readonly arriving: number;
  copy(path: string): Promise<Upload>;
}

export interface Imports {
  readonly folder: WatchedFolder | undefined;
  receive(name: string, bytes: AsyncIterable<Uint8Array>): Promise<Upload>;
  upload(id: string): Upload | undefined;
  /** Takes the upload over, and discards it in the end. */
  start(upload: Upload, request: ImportRequest): Promise<ImportJob>;
  job(id: number): ImportJob | undefined;
  /** Deletes the samples of an import that is marked as being removed, and then the import. */
  purge(id: number): Promise<void>;
  stop(): Promise<void>;
}
