import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { SubscriberScreen } from '@/components/sessions/subscriber-screen';

export const metadata: Metadata = { title: 'Subscriber' };

export default async function SubscriberPage({ params }: { params: Promise<{ ref: string }> }): Promise<ReactNode> {
  return <SubscriberScreen ueRef={(await params).ref} />;
}
