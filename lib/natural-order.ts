/** Puts `Cell 9` before `Cell 10`. */
export const compareNaturally: (a: string, b: string) => number = new Intl.Collator('en', { numeric: true }).compare;
