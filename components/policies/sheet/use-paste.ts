import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useEffect, useEffectEvent, type RefObject } from 'react';
import { client } from '@/components/live/api';
import { TABLES, type TableName } from '@/server/services/schemas/policy-fields';
import type { DraftRow } from '../draft/draft';

interface Pasted {
  readonly text: string;
  readonly field: string;
  readonly cursor: number;
}

/** Takes over a paste of several cells while the focus is within `area`. One cell's text is left to its input. */
export function usePaste(
  area: RefObject<HTMLElement | null>,
  { name: table, readOnly }: { name: TableName; readOnly: boolean },
  onRows: (rows: DraftRow['start'][], cursor: number) => void,
): UseMutationResult<unknown, Error, Pasted> {
  const read = useMutation({
    mutationFn: ({ text, field }: Pasted) => client.policies.readPaste.mutate({ table, field, text }),
    onSuccess: (rows, { cursor }) =>
      onRows(
        rows.map((cells) => Object.fromEntries(cells.map(({ field, value }) => [field, value ?? undefined]))),
        cursor,
      ),
  });
  const onPaste = useEffectEvent((event: ClipboardEvent) => {
    const focused = document.activeElement;
    if (readOnly || !(focused instanceof HTMLElement) || !area.current?.contains(focused)) return;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const isText = focused instanceof HTMLInputElement && focused.type === 'text';
    if (text === '' || (isText && !/[\t\n]/.test(text.replace(/\r?\n$/, '')))) return;
    event.preventDefault();

    const { codecs, key } = TABLES[table];
    const field = focused.dataset.cell ?? '';
    const rows: (Element | null)[] = [...area.current.querySelectorAll('tbody')];
    read.mutate({
      text,
      field: field in codecs ? field : key,
      cursor: Math.max(0, rows.indexOf(focused.closest('tbody'))),
    });
  });
  // A select or a button gets no paste event of its own.
  useEffect(() => {
    document.addEventListener('paste', onPaste);
    return () => document.removeEventListener('paste', onPaste);
  }, []);
  return read;
}
