import { z } from 'zod';
import { auditChoices, getAuditEntry, pageAudit } from '@/server/services/accounts/audit-log';
import { invite, issueLink, listAccounts, removeAccount, setRole } from '@/server/services/accounts/people';
import {
  invitationSchema,
  newTokenSchema,
  recordIdSchema,
  roleSchema,
} from '@/server/services/accounts/schemas/accounts';
import { auditSearchSchema } from '@/server/services/accounts/schemas/audit';
import { createToken, listTokens, revokeToken } from '@/server/services/accounts/tokens';
import { administrator, operator, router } from './base';

const byId = z.object({ id: recordIdSchema });

export const accountsRouter = router({
  list: administrator.query(({ ctx }) => listAccounts(ctx)),
  invite: administrator.input(invitationSchema).mutation(({ ctx, input }) => invite(ctx, input)),
  issueLink: administrator.input(byId).mutation(({ ctx, input }) => issueLink(ctx, input.id)),
  setRole: administrator
    .input(byId.extend({ role: roleSchema }))
    .mutation(({ ctx, input }) => setRole(ctx, input.id, input.role)),
  remove: administrator.input(byId).mutation(({ ctx, input }) => removeAccount(ctx, input.id)),
  tokens: {
    list: administrator.query(({ ctx }) => listTokens(ctx)),
    create: administrator.input(newTokenSchema).mutation(({ ctx, input }) => createToken(ctx, input)),
    revoke: administrator.input(byId).mutation(({ ctx, input }) => revokeToken(ctx, input.id)),
  },
  audit: {
    list: operator.input(auditSearchSchema).query(({ ctx, input }) => pageAudit(ctx, input)),
    entry: operator.input(z.object({ id: z.int() })).query(({ ctx, input }) => getAuditEntry(ctx, input.id)),
    choices: operator.query(({ ctx }) => auditChoices(ctx)),
  },
});
