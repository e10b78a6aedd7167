import type { Caption } from '@/server/services/schemas/lab';
import { SECOND } from '../model/agenda';

/** None if the moment never came. */
export function captionAt(moment: { ms: number } | undefined, title: string, text: string, waitSeconds = 0): Caption[] {
  return moment ? [{ second: Math.ceil(moment.ms / SECOND) + waitSeconds, title, text }] : [];
}

export function closingCaption(second: number, verdict: string): Caption {
  return { second, title: 'The gain and its cost', text: verdict };
}
