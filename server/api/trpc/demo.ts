import { z } from 'zod';
import { idSchema, nameSchema } from '@/server/engine';
import {
  endFlow,
  requestFlow,
  setPace,
  skipToPeak,
  startEmergencyCall,
  surgeCell,
} from '@/server/services/demo/controls';
import { flowRequestSchema, paceSchema } from '@/server/services/schemas/demo';
import { ueRefSchema } from '@/server/services/schemas/subscribers';
import { operator, router } from './base';

export const demoRouter = router({
  setPace: operator.input(paceSchema).mutation(({ ctx, input }) => setPace(ctx, input)),
  skipToPeak: operator.mutation(({ ctx }) => skipToPeak(ctx)),
  surge: operator.input(z.object({ cell: nameSchema })).mutation(({ ctx, input }) => surgeCell(ctx, input.cell)),
  emergencyCall: operator
    .input(z.object({ ueRef: ueRefSchema.optional(), cell: nameSchema.optional() }))
    .mutation(({ ctx, input }) => startEmergencyCall(ctx, input)),
  requestFlow: operator.input(flowRequestSchema).mutation(({ ctx, input }) => requestFlow(ctx, input)),
  endFlow: operator.input(z.object({ flow: idSchema })).mutation(({ ctx, input }) => endFlow(ctx, input.flow)),
});
