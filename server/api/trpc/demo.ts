import { z } from 'zod';
import { idSchema, nameSchema } from '@/server/engine';
import {
  endFlow,
  requestFlow,
  setPace,
  skipToPeak,
  startEmergencyCall,
  surgeCell,
} from '@/server/services/demo-controls';
import { flowRequestSchema, paceSchema } from '@/server/services/schemas/demo';
import { ueRefSchema } from '@/server/services/schemas/subscribers';
import { procedure, router } from './base';

export const demoRouter = router({
  setPace: procedure.input(paceSchema).mutation(({ ctx, input }) => setPace(ctx, input)),
  skipToPeak: procedure.mutation(({ ctx }) => skipToPeak(ctx)),
  surge: procedure.input(z.object({ cell: nameSchema })).mutation(({ ctx, input }) => surgeCell(ctx, input.cell)),
  emergencyCall: procedure
    .input(z.object({ ueRef: ueRefSchema.optional(), cell: nameSchema.optional() }))
    .mutation(({ ctx, input }) => startEmergencyCall(ctx, input)),
  requestFlow: procedure.input(flowRequestSchema).mutation(({ ctx, input }) => requestFlow(ctx, input)),
  endFlow: procedure.input(z.object({ flow: idSchema })).mutation(({ ctx, input }) => endFlow(ctx, input.flow)),
});
