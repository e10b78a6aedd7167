/** Loads are exact here, so that the engine's floating point is checked rather than copied. */
export interface Fraction {
  top: bigint;
  bottom: bigint;
}

/** The number as it is written: 80.1 is 801/10. */
export function exactly(value: number): Fraction {
  const [whole, decimals = ''] = String(value).split('.');
  return { top: BigInt(whole + decimals), bottom: 10n ** BigInt(decimals.length) };
}

export const percent = (part: number, whole: number): Fraction => ({ top: 100n * BigInt(part), bottom: BigInt(whole) });

export const minus = (a: Fraction, b: Fraction): Fraction => ({
  top: a.top * b.bottom - b.top * a.bottom,
  bottom: a.bottom * b.bottom,
});

export const atLeast = (a: Fraction, threshold: number) => minus(a, exactly(threshold)).top >= 0n;
