import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SetPasswordScreen } from '@/components/accounts/set-password-screen';

export const metadata: Metadata = { title: 'Choose a password' };

export default function SetPasswordPage(): ReactNode {
  return <SetPasswordScreen />;
}
