import type { ReceiverKind } from '@/server/services/schemas/alarms';

export const RECEIVER_KINDS: Record<ReceiverKind, { name: string; example: string; hint: string }> = {
  alertmanager: {
    name: 'Alertmanager',
    example: 'http://alertmanager.example:9093',
    hint: 'For a cluster, add each member as a receiver of its own.',
  },
  webhook: {
    name: 'Webhook',
    example: 'https://noc.example/hooks/headroom',
    hint: 'It gets one POST of JSON for each change of an alarm.',
  },
};
