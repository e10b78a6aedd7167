import { z } from 'zod';
import { printableText } from '@/server/engine/schemas/primitives';
import { ROLES, type Actor } from '../../schemas/roles';

export const MIN_PASSWORD_LENGTH = 12;
export const MAX_PASSWORD_LENGTH = 128;
export const LINK_LIFETIME_DAYS = 3;

/** Whoever opens the demo without signing in. */
export const DEMO_ACTOR: Actor = { id: 'demo', name: 'Demo', role: 'administrator' };

export const roleSchema = z.enum(ROLES);
export const recordIdSchema = printableText(64).min(1);
const displayName = printableText(100).trim().min(1);
const email = z.string().trim().toLowerCase().max(254).pipe(z.email('must be an email address'));
const givenPassword = z.string().min(1).max(MAX_PASSWORD_LENGTH);
const newPassword = z.string().min(MIN_PASSWORD_LENGTH).max(MAX_PASSWORD_LENGTH);

export const signInSchema = z.object({ email, password: givenPassword });
export const linkSchema = z.object({ secret: z.string().max(200) });
export const setUpSchema = linkSchema.extend({ name: displayName, email, password: newPassword });
export const setPasswordSchema = linkSchema.extend({ password: newPassword });
export const changePasswordSchema = z.object({ currentPassword: givenPassword, password: newPassword });
export const invitationSchema = z.object({ name: displayName, email, role: roleSchema });
export const newTokenSchema = z.object({ name: displayName, role: roleSchema });

export type SignIn = z.output<typeof signInSchema>;
export type SetUp = z.output<typeof setUpSchema>;
export type SetPassword = z.output<typeof setPasswordSchema>;
export type ChangePassword = z.output<typeof changePasswordSchema>;
export type Invitation = z.output<typeof invitationSchema>;
export type NewToken = z.output<typeof newTokenSchema>;
