import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { CaptureScreen } from '@/components/captures/capture-screen';
import { captureIdSchema } from '@/server/services/schemas/captures';

export const metadata: Metadata = { title: 'Capture' };

export default async function CapturePage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const id = captureIdSchema.safeParse((await params).id).data;
  return id === undefined ? notFound() : <CaptureScreen id={id} />;
}
