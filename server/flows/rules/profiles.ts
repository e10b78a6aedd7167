import type { Arp } from '@/server/engine';
import type { AccessTerms, Cut } from '../schemas/facts';
import type { FlowRules, Profile } from '../schemas/rules';

/** The one that the session named, while it exists; else that of the longest IMSI prefix; else the default one. */
export function profileFor({ profiles, settings }: FlowRules, imsi: string, named?: string): Profile {
  const byName = (name: string | undefined): Profile | undefined => profiles.find((each) => each.name === name);
  let [best, longest] = [byName(settings.defaultProfile), 0];
  for (const profile of profiles) {
    for (const prefix of profile.imsiPrefixes) {
      if (prefix.length > longest && imsi.startsWith(prefix)) [best, longest] = [profile, prefix.length];
    }
  }
  const profile = byName(named) ?? best;
  if (!profile) throw new Error('The flow rules have no default profile');
  return profile;
}

export function allows(profile: Profile, policy: string): boolean {
  return profile.policies?.includes(policy) ?? true;
}

export function boundedBy(profile: Profile, terms: AccessTerms): AccessTerms {
  const arp: Arp = {
    level: Math.max(terms.arp.level, profile.bestArpLevel),
    canPreempt: terms.arp.canPreempt && profile.mayPreempt,
    vulnerable: terms.arp.vulnerable || !profile.mayBeProtected,
  };
  const [dlKbps, ulKbps] = [Math.min(terms.dlKbps, profile.maxDlKbps), Math.min(terms.ulKbps, profile.maxUlKbps)];
  return { ...terms, arp, dlKbps, ulKbps };
}

export function cutsBy(profile: Profile, asked: AccessTerms): Cut[] {
  const { arp, dlKbps, ulKbps } = boundedBy(profile, asked);
  const cuts: Cut[] = [];
  if (arp.level !== asked.arp.level) cuts.push('ARP_LEVEL');
  if (arp.canPreempt !== asked.arp.canPreempt) cuts.push('PREEMPTION');
  if (arp.vulnerable !== asked.arp.vulnerable) cuts.push('PROTECTION');
  if (dlKbps !== asked.dlKbps || ulKbps !== asked.ulKbps) cuts.push('RATE');
  return cuts;
}
