/** For keys that come from outside: plain indexing would find `constructor` and its kin in any object. */
export function lookUp<Value>(table: Readonly<Partial<Record<string, Value>>>, key: string): Value | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}
