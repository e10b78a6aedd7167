import { draftSchema, type Draft } from './draft';

/** The first keeps two tabs' drafts apart. The second outlives a tab that is closed. */
const STORES = ['sessionStorage', 'localStorage'] as const;

const keyOf = (policyName: string): string => `headroom.policy-draft.${policyName}`;

export function loadDraft(policyName: string): Draft | undefined {
  for (const store of STORES) {
    try {
      const { data } = draftSchema.safeParse(JSON.parse(window[store].getItem(keyOf(policyName)) ?? 'null'));
      if (data) return data;
    } catch {
      // Storage is switched off, or holds something else.
    }
  }
  return undefined;
}

export function storeDraft(policyName: string, draft: Draft | undefined): void {
  for (const store of STORES) {
    try {
      if (draft) window[store].setItem(keyOf(policyName), JSON.stringify(draft));
      else window[store].removeItem(keyOf(policyName));
    } catch {
      // Storage is switched off or full. Editing goes on without it.
    }
  }
}
