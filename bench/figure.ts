import { formatCount } from '@/lib/units';

/** "About" allows this much more. */
const LEEWAY = 1.25;

const TESTS = {
  'at least': (value: number, limit: number): boolean => value >= limit,
  'at most': (value: number, limit: number): boolean => value <= limit,
  'at most about': (value: number, limit: number): boolean => value <= LEEWAY * limit,
  under: (value: number, limit: number): boolean => value < limit,
};

/** Such as "at least 10,000", in the figure's own unit. */
export type Aim = `${keyof typeof TESTS} ${string}`;

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly aim?: Aim | undefined;
  /** Measured in the same run, and in the same unit. */
  readonly baseline?: { readonly name: string; readonly value: number } | undefined;
}

export function meets(value: number, aim: Aim): boolean {
  const space = aim.lastIndexOf(' ');
  return TESTS[aim.slice(0, space) as keyof typeof TESTS](value, Number(aim.slice(space).replaceAll(',', '')));
}

export function describeFigure({ name, value, unit, aim, baseline }: Figure): string {
  const verdict = aim ? `${meets(value, aim) ? 'met   ' : 'MISSED'} ${aim}` : '';
  const beside = baseline ? `beside ${rounded(baseline.value)} ${baseline.name}` : '';
  return `${name.padEnd(56)}${rounded(value).padStart(10)} ${unit.padEnd(12)} ${verdict.padEnd(26)}${beside}`.trimEnd();
}

function rounded(value: number): string {
  return Number.isInteger(value) || value >= 100 ? formatCount(Math.round(value)) : value.toFixed(value < 10 ? 2 : 1);
}

/** By nearest rank. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;
}
