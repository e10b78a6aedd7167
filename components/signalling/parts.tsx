import { Download } from 'lucide-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { client, messageOf, type Outputs } from '@/components/live/api';
import { useHasRole } from '@/components/live/use-role';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { downloadText } from '@/components/ui/download';
import type { Interface } from '@/server/services/schemas/diameter';
import type { MessageFilter } from '@/server/diameter/desk/messages';

export type Status = NonNullable<Outputs['signalling']['status']>;
export type Message = Outputs['signalling']['messages']['items'][number];

export const EVERY_SECOND = { on: 'signalling', restMs: 1_000 } as const;

export const INTERFACE_COLOURS: Record<Interface, string> = {
  Gx: 'bg-accent',
  Rx: 'bg-teal-500',
  Np: 'bg-fuchsia-400',
  Base: 'bg-line-strong',
};

export function messagesIn({ Gx, Rx, Np, Base }: Record<Interface, number>): number {
  return Gx + Rx + Np + Base;
}

export function formatRatio(ratio: number): string {
  return ratio.toLocaleString('en-US', { maximumFractionDigits: ratio < 100 ? 1 : 0 });
}

const preciseClock = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

export function formatPreciseTime(at: number): string {
  return preciseClock.format(at);
}

export function InterfaceMark({ name }: { name: Interface }): ReactNode {
  return (
    <span className="text-muted inline-flex items-center gap-1.5 text-xs font-normal">
      <span aria-hidden className={cn('size-2 rounded-xs', INTERFACE_COLOURS[name])} />
      {name}
    </span>
  );
}

/** An answer's result, then whatever else the message says. */
export function Gist({ message: { result, gist } }: { message: Pick<Message, 'result' | 'gist'> }): ReactNode {
  return (
    <span className="text-muted" title={[result?.name, gist].filter(Boolean).join(' · ')}>
      {result && (
        <span className={cn(result.isError && 'text-danger font-medium')}>
          {result.code} {result.name}
        </span>
      )}
      {result && gist && ' · '}
      {gist}
    </span>
  );
}

export function ExportButton({ filter, size }: { filter: MessageFilter; size?: 'sm' }): ReactNode {
  const save = useMutation({
    mutationFn: () => client.signalling.capture.query(filter),
    onSuccess: ({ base64 }) => {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      downloadText(`signalling-${new Date().toISOString().slice(0, 19)}.pcap`, bytes, 'application/vnd.tcpdump.pcap');
    },
    onError: (error) => toast.error(messageOf(error)),
  });
  if (!useHasRole('operator')) return null;
  return (
    <Button size={size} disabled={save.isPending} onClick={() => save.mutate()}>
      <Download /> Export pcap
    </Button>
  );
}
