import { z } from 'zod';
import { flowReportSchema, partsSchema, pathStepSchema, planeOutcomeSchema, verdictSchema } from '../flows';

const { obstacle } = pathStepSchema.shape;
const { policy, flow, token } = verdictSchema.shape;

/** What a scenario may expect of the user plane. Null stands for a field that is absent. */
export const expectedOfPlane = {
  flow: z
    .strictObject({
      ...flowReportSchema.shape,
      path: z.array(z.strictObject({ ...pathStepSchema.shape, obstacle: obstacle.nullable() }).partial()),
      parts: partsSchema.partial().strict(),
    })
    .partial()
    .nullable(),
  packet: z
    .strictObject({ ...verdictSchema.shape, policy: policy.nullable(), flow: flow.nullable(), token: token.nullable() })
    .partial(),
  learning: z.array(z.strictObject({ kind: z.enum(['covered', 'added', 'merged', 'full', 'ignored']) })),
  lostFlows: z.array(planeOutcomeSchema.shape.lostFlows.unwrap().element.partial().strict()),
};
