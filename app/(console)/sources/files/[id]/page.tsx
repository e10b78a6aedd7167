import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { ImportScreen } from '@/components/sources/files/import-screen';
import { importIdSchema } from '@/server/services/schemas/imports';

export const metadata: Metadata = { title: 'Import' };

export default async function ImportPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const id = importIdSchema.safeParse(Number((await params).id)).data;
  return id === undefined ? notFound() : <ImportScreen id={id} />;
}
