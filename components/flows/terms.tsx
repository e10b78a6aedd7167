import type { ReactNode } from 'react';
import { ArpValue, RatePair } from '@/components/domain/qos';
import type { Access } from '@/server/engine/schemas/cell';
import type { AccessTerms } from '@/server/flows/schemas/facts';
import { WIFI_CATEGORY_WORDS } from '@/server/flows/schemas/words';

export const ACCESSES = ['5g', 'lte', 'wifi'] as const satisfies Access[];

/** What a policy asks of one kind of access, or was granted there. */
export function Terms({
  access,
  terms,
}: {
  access: Access;
  terms: Omit<AccessTerms, 'qci'> & { qci?: number };
}): ReactNode {
  return (
    <span className="inline-flex flex-wrap items-center gap-x-3">
      <span className="whitespace-nowrap">
        {terms.category ? WIFI_CATEGORY_WORDS[terms.category] : `${access === '5g' ? '5QI' : 'QCI'} ${terms.qci ?? ''}`}{' '}
        · ARP <ArpValue arp={terms.arp} />
      </span>
      <span className="text-muted text-xs">
        <RatePair rates={terms} />
      </span>
    </span>
  );
}
