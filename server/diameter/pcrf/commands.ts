import type { CommandOf } from '@/server/engine';
import type { PcrfSettings } from '@/server/services/schemas/signalling';
import type { Component, GxRecord } from './record';

/** Gx states no demand for a default bearer, and cannot tell an idle UE from a busy one. */
export function attachmentOf(
  record: GxRecord,
  cell: string,
  settings: PcrfSettings,
): Omit<CommandOf<'attach'>, 'op' | 'session'> {
  const { ue, qci, arp, apn, ipv4, ipv6Prefix } = record;
  const lastResortKbps = settings.endSessions ? undefined : settings.sessionThrottleKbps;
  return { ue, cell, qci, arp, apn, ip: ipv4 ?? ipv6Prefix, estimatedDemand: true, lastResortKbps };
}

export function flowOf({
  rule,
  qci,
  arp,
  dlKbps,
  ulKbps,
  sharingId,
  service,
}: Component): Omit<CommandOf<'request'>, 'op' | 'session'> {
  return { flow: rule, qci, arp, dlKbps, ulKbps, sharingId, service };
}
