import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { messageOf } from '@/components/live/api';
import { Button } from '@/components/ui/button';
import type { AlarmItem } from '@/server/services/alarms/listing';

const FORMATS = ['csv', 'json'] as const;

export function ExportButtons({ alarm }: { alarm: AlarmItem }): ReactNode {
  const { mutate, isPending } = useMutation({
    // The CSV writer is large, and few visits need it.
    mutationFn: async (format: (typeof FORMATS)[number]) => (await import('./export')).exportAlarm(alarm.id, format),
    onError: (error) => toast.error(messageOf(error)),
  });
  return FORMATS.map((format) => (
    <Button
      key={format}
      aria-label={`Export as ${format.toUpperCase()}`}
      disabled={isPending}
      onClick={() => mutate(format)}
    >
      <Download /> {format.toUpperCase()}
    </Button>
  ));
}
