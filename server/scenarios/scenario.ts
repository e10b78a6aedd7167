import { z } from 'zod';
import { InputError, parseInput } from '@/lib/input-error';
import { SECOND_MS } from '@/lib/time';
import { listInWords } from '@/lib/units';
import {
  bearerViewSchema,
  cellListSchema,
  controlsSchema,
  DEFAULT_CONTROLS,
  DEFAULT_POLICY_NAME,
  nameSchema,
  outcomeSchema,
  policySchema,
  type Cell,
  type Controls,
  type Policy,
} from '../engine';
import { readJsonFile } from '../files/json';
import { anyCommandSchema, flowRulesSchema, SHIPPED_FLOW_RULES, type AnyCommand, type FlowRules } from '../flows';
import { expectedOfPlane } from './plane-expectations';

// Expectations are strict: a misspelt key would otherwise check nothing, and pass.
const { outcome, reason, bearer, dropped, throttled, endedFlows, level, unrelieved, ignored } = outcomeSchema.shape;
const expectedResultSchema = z
  .strictObject({
    outcome,
    reason: reason.nullable(),
    bearer: bearer.nullable(),
    dropped: z.array(dropped.element.partial({ cause: true }).strict()),
    throttled: z.array(throttled.unwrap().element.partial({ toKbps: true }).strict()),
    endedFlows,
    level: level.nullable(),
    unrelieved: unrelieved.nullable(),
    ignored: ignored.nullable(),
    ...expectedOfPlane,
  })
  .partial();
export type ExpectedResult = z.output<typeof expectedResultSchema>;

const expectedBearerSchema = z
  .strictObject({
    ...bearerViewSchema.shape,
    arp: bearerViewSchema.shape.arp.partial().strict(),
    throttledToKbps: bearerViewSchema.shape.throttledToKbps.nullable(),
  })
  .partial()
  .required({ bearer: true });
export type ExpectedBearer = z.output<typeof expectedBearerSchema>;

const expectationsSchema = z.object({ commands: z.array(z.object({ expect: expectedResultSchema.optional() })) });

const fileSchema = z
  .strictObject({
    title: z.string().optional(),
    policy: policySchema,
    policies: z.record(nameSchema, policySchema).default({}),
    cells: cellListSchema,
    controls: controlsSchema.default(DEFAULT_CONTROLS),
    silentAfterSeconds: z.number().gt(0).optional(),
    flows: flowRulesSchema.default(SHIPPED_FLOW_RULES),
    commands: z.array(anyCommandSchema),
    expectBearers: z.array(expectedBearerSchema).optional(),
  })
  .superRefine(({ policies, cells }, context) => {
    const fault = (path: PropertyKey[], message: string): void => context.addIssue({ code: 'custom', path, message });
    const names = Object.keys(policies);
    if (names.includes(DEFAULT_POLICY_NAME)) fault(['policies', DEFAULT_POLICY_NAME], 'is already given as "policy"');

    const known = [DEFAULT_POLICY_NAME, ...names];
    cells.forEach(({ policy }, index) => {
      if (known.includes(policy)) return;
      fault(
        ['cells', index, 'policy'],
        `"${policy}" is not a policy of this scenario, which has ${listInWords(known)}`,
      );
    });
  });

export interface Scenario {
  readonly title: string | undefined;
  readonly policies: ReadonlyMap<string, Policy>;
  readonly cells: readonly Cell[];
  readonly controls: Controls;
  readonly silentAfterMs: number;
  readonly flowRules: FlowRules;
  readonly steps: readonly { readonly command: AnyCommand; readonly expected: ExpectedResult | undefined }[];
  readonly expectedBearers: readonly ExpectedBearer[] | undefined;
}

const NOTE_KEY = /^([$_#/]|(description|comments?|notes?|author|name|version|date|source|tags)$)/i;

/** Other unknown keys stay errors: a misspelt `expectBearers` or a misplaced setting must not pass unseen. */
function withoutNotes(input: unknown): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) return input;
  const isNote = ([key, value]: [string, unknown]): boolean =>
    NOTE_KEY.test(key) || (typeof value === 'string' && !Object.hasOwn(fileSchema.shape, key));
  return Object.fromEntries(Object.entries(input).filter((entry) => !isNote(entry)));
}

export function parseScenario(input: unknown): Scenario {
  const file = parseInput(fileSchema, withoutNotes(input));
  const expectations = parseInput(expectationsSchema, file).commands;
  return {
    title: file.title,
    policies: new Map([[DEFAULT_POLICY_NAME, file.policy], ...Object.entries(file.policies)]),
    cells: file.cells,
    controls: file.controls,
    silentAfterMs: (file.silentAfterSeconds ?? Infinity) * SECOND_MS,
    flowRules: file.flows,
    steps: file.commands.map((command, index) => ({ command, expected: expectations[index]?.expect })),
    expectedBearers: file.expectBearers,
  };
}

export async function readScenario(path: string): Promise<Scenario> {
  const input = await readJsonFile(path);
  try {
    return parseScenario(input);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.faults) : error;
  }
}
