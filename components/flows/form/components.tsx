import type { ReactNode } from 'react';
import { InputError } from '@/lib/input-error';
import { formatPort, pickComponents, type Components, type Port } from '@/server/filters/schemas/filter';
import { protocolNamed, PROTOCOLS } from '@/server/filters/schemas/protocols';
import { parsePort } from '@/server/filters/schemas/rule-text';
import { TextField, type Form } from './fields';
import { spell, wholeNumber, type Reader, type Values } from './reader';

export function spellProtocol(protocol: number | undefined): string {
  return Object.entries(PROTOCOLS).find(([, number]) => number === protocol)?.[0] ?? spell(protocol);
}

export function readProtocol(text: string): number {
  const protocol = /^\d+$/.test(text) ? Number(text) : protocolNamed(text);
  if (protocol === undefined) throw new InputError('must be a name such as UDP, or a number');
  return protocol;
}

function readTos(text: string): Components['tos'] {
  const [value = '', ...mask] = text.split(/\s*\/\s*/);
  return { value: wholeNumber(value), mask: mask.length > 0 ? wholeNumber(mask.join('/')) : 0xff };
}

/** `at` is the path of the components in their form. */
export function spellComponents(at: string, components: Components = {}): Values {
  const { protocol, remoteAddress, remotePort, localAddress, localPort, spi, tos, flowLabel } = components;
  const port = (each: Port | undefined): string => (each === undefined ? '' : formatPort(each));
  return {
    [`${at}.protocol`]: spellProtocol(protocol),
    [`${at}.remoteAddress`]: spell(remoteAddress),
    [`${at}.remotePort`]: port(remotePort),
    [`${at}.localAddress`]: spell(localAddress),
    [`${at}.localPort`]: port(localPort),
    [`${at}.spi`]: spell(spi),
    [`${at}.tos`]: tos && tos.mask !== 0xff ? `${tos.value}/${tos.mask}` : spell(tos?.value),
    [`${at}.flowLabel`]: spell(flowLabel),
  };
}

export function readComponents(at: string, read: Reader): Components {
  const unlessAny = <Value,>(name: string, parser: (text: string) => Value): Value | undefined =>
    read.parse(`${at}.${name}`, (text) => (/^(any|\*)$/i.test(text) ? undefined : parser(text)));
  const port = (text: string): Port => parsePort(text.replace(/\s*[-–]\s*/, '-'));
  return pickComponents({
    protocol: unlessAny('protocol', readProtocol),
    remoteAddress: unlessAny('remoteAddress', String),
    remotePort: unlessAny('remotePort', port),
    localAddress: unlessAny('localAddress', String),
    localPort: unlessAny('localPort', port),
    spi: unlessAny('spi', wholeNumber),
    tos: unlessAny('tos', readTos),
    flowLabel: unlessAny('flowLabel', wholeNumber),
  });
}

export function ComponentFields({ form, at }: { form: Form; at: string }): ReactNode {
  const field = (name: string, label: string, hint?: string): ReactNode => (
    <TextField form={form} name={`${at}.${name}`} label={label} hint={hint} placeholder="any" />
  );
  return (
    <>
      {field('remoteAddress', 'Remote address', 'Or a prefix: 192.0.2.0/24')}
      {field('remotePort', 'Remote port', 'Or a range: 5000-5010')}
      {field('localAddress', 'Local address')}
      {field('localPort', 'Local port')}
      {field('protocol', 'Protocol', 'UDP, TCP, ESP or a number')}
      {field('tos', 'Traffic class', 'A value, or value/mask')}
      {field('spi', 'IPsec SPI')}
      {field('flowLabel', 'IPv6 flow label')}
    </>
  );
}
