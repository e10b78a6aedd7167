import { spellRate } from '@/lib/parse-rate';
import type { Access } from '@/server/engine/schemas/cell';
import type { FlowPolicy } from '@/server/flows/schemas/policy';
import type { FlowRules } from '@/server/flows/schemas/rules';
import { listIn, spell, spellList, type Reader, type Values } from '../form/reader';
import { ACCESSES } from '../terms';
import { put, type Edit } from './edits';
import { readFallback, spellFallback } from './fallback';

const GATEWAY_FIELDS = ['access', 'area', 'cell', 'gateway'] as const;
type GatewayRow = Partial<Record<(typeof GATEWAY_FIELDS)[number], string | undefined>>;

export function spellGateways(rows: readonly GatewayRow[]): Values {
  const fields = rows.flatMap((row, index) =>
    GATEWAY_FIELDS.map((name): [string, string] => [`gateways[${index}].${name}`, spell(row[name])]),
  );
  return { gatewayRows: spellList(rows.map((_, index) => `gateways[${index}]`)), ...Object.fromEntries(fields) };
}

export function gatewaysIn(values: Values): GatewayRow[] {
  return listIn(values.gatewayRows).map((at) =>
    Object.fromEntries(GATEWAY_FIELDS.map((name) => [name, values[`${at}.${name}`]?.trim() || undefined])),
  );
}

function spellTerms(access: Access, policy: FlowPolicy | undefined): [string, string][] {
  const [at, terms] = [`parameters.${access}`, policy?.parameters[access]];
  return [
    access === 'wifi'
      ? [`${at}.category`, spell(policy?.parameters.wifi?.category)]
      : [`${at}.qci`, spell(policy?.parameters[access].qci)],
    [`${at}.arp.level`, spell(terms?.arp.level)],
    [`${at}.arp.canPreempt`, spell(terms?.arp.canPreempt)],
    [`${at}.arp.protected`, spell(terms && !terms.arp.vulnerable)],
    [`${at}.dlKbps`, terms ? spellRate(terms.dlKbps) : ''],
    [`${at}.ulKbps`, terms ? spellRate(terms.ulKbps) : ''],
  ];
}

function readTerms(access: Access, read: Reader): object | undefined {
  const at = `parameters.${access}`;
  const category = read.text(`${at}.category`);
  if (access === 'wifi' && !category) return undefined;
  return {
    ...(category ? { category } : { qci: read.number(`${at}.qci`) }),
    arp: {
      level: read.number(`${at}.arp.level`),
      canPreempt: read.flag(`${at}.arp.canPreempt`),
      vulnerable: !read.flag(`${at}.arp.protected`),
    },
    dlKbps: read.rate(`${at}.dlKbps`),
    ulKbps: read.rate(`${at}.ulKbps`),
  };
}

function spellPolicy(policy?: FlowPolicy): Values {
  return {
    name: spell(policy?.name),
    sharingId: spell(policy?.sharingId),
    ownBearer: spell(policy?.ownBearer),
    separateKeys: spell(policy?.separateKeys),
    preAuthorised: spell(policy?.preAuthorised),
    tokens: policy?.tokens ?? 'NONE',
    fallback: policy?.fallback ? spellFallback(policy.fallback) : '',
    ...Object.fromEntries(ACCESSES.flatMap((access) => spellTerms(access, policy))),
    ...spellGateways(policy?.gateways ?? []),
  };
}

function withPolicyRenamed(rules: FlowRules, from: string, to: string): FlowRules {
  const rename = (name: string): string => (name === from ? to : name);
  return {
    ...rules,
    maps: rules.maps.map((map) => ({
      ...map,
      umbrella: { ...map.umbrella, policy: rename(map.umbrella.policy) },
      entries: map.entries.map((entry) => ({ ...entry, policy: rename(entry.policy) })),
    })),
    profiles: rules.profiles.map((profile) => ({ ...profile, policies: profile.policies?.map(rename) })),
  };
}

export function policyEdit(name: string | undefined): Edit {
  const indexIn = ({ policies }: FlowRules): number => policies.findIndex((policy) => policy.name === name);
  return {
    blank: spellPolicy(),
    valuesIn: (rules) => (indexIn(rules) < 0 ? undefined : spellPolicy(rules.policies[indexIn(rules)])),
    apply: (rules, read) => {
      const newName = read.text('name');
      const [policies, at] = put(rules.policies, indexIn(rules), {
        name: newName,
        parameters: Object.fromEntries(ACCESSES.map((access) => [access, readTerms(access, read)])),
        sharingId: read.text('sharingId'),
        ownBearer: read.flag('ownBearer'),
        separateKeys: read.flag('separateKeys'),
        preAuthorised: read.flag('preAuthorised'),
        gateways: gatewaysIn(read.values),
        fallback: read.parse('fallback', readFallback),
        tokens: read.text('tokens'),
      });
      return {
        rules: { ...(name && newName ? withPolicyRenamed(rules, name, newName) : rules), policies },
        at: `policies[${at}]`,
      };
    },
  };
}
