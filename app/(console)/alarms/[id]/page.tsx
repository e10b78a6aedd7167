import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { AlarmScreen } from '@/components/alarms/episode/alarm-screen';
import { alarmIdSchema } from '@/server/services/schemas/alarms';

export const metadata: Metadata = { title: 'Alarm' };

export default async function AlarmPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { data: id } = alarmIdSchema.safeParse(Number((await params).id));
  if (id === undefined) notFound();
  return <AlarmScreen key={id} id={id} />;
}
