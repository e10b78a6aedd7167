import { listInWords } from '@/lib/units';
import { patchMapping, type Mapping, type Question } from '@/server/services/schemas/mapping';

const NAMES_SHOWN = 12;

export function quoted(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => `"${name}"`);
  return listInWords(names.length > shown.length ? [...shown, `${names.length - shown.length} more`] : shown);
}

/** What is decided about a file, and what is still to be asked. */
export class Findings {
  readonly questions: Question[] = [];
  readonly notes: string[] = [];
  /** `mapping`, with a guess for each open question, so that the rest of the file can still be looked at. */
  working: Mapping;

  constructor(public mapping: Mapping) {
    this.working = mapping;
  }

  decide(patch: Mapping, note?: string): void {
    this.mapping = patchMapping(this.mapping, patch);
    this.working = patchMapping(this.working, patch);
    if (note) this.notes.push(note);
  }

  ask(question: Question, guess: Mapping = {}): void {
    this.questions.push(question);
    this.working = patchMapping(this.working, guess);
  }
}
