import type { Way } from './facts';

export type Party = 'Application' | 'UE' | 'Access node' | 'Core' | 'Gateway';

export interface Message {
  readonly from: Party;
  readonly to: Party;
  readonly what: string;
}

const message = (from: Party, to: Party, what: string): Message => ({ from, to, what });

const RADIO_SET_UP = [
  message('Access node', 'UE', 'Radio set-up'),
  message('UE', 'Access node', 'Radio set-up complete'),
];
const INSTALLATION = [
  message('Core', 'Gateway', 'Policy'),
  message('Gateway', 'Core', 'Policy installed'),
  message('Core', 'Access node', 'Policy'),
  ...RADIO_SET_UP,
  message('Access node', 'Core', 'Policy installed'),
];
const fromUe = (what: string): Message[] => [message('UE', 'Access node', what), message('Access node', 'Core', what)];

/** The model of each way's signalling, for a flow that its cell admits. Every count of messages comes from here. */
export const MESSAGES: Record<Way, readonly Message[]> = {
  SESSION: [...fromUe('Session request'), ...INSTALLATION],
  APPLICATION: [
    message('Application', 'Core', 'Policy request'),
    ...INSTALLATION,
    message('Core', 'Application', 'Answer'),
  ],
  UE: [...fromUe('Policy request'), ...INSTALLATION],
  MARKER: [message('Access node', 'Core', 'Marker seen'), ...INSTALLATION],
  DETECTION: [message('Gateway', 'Core', 'Flow detected'), ...INSTALLATION],
  PRE_AUTHORISED: RADIO_SET_UP,
};

/** Against the way that the same packet would otherwise have taken. */
export function messagesSaved(way: Way, insteadOf: Way | undefined): number {
  return insteadOf ? MESSAGES[insteadOf].length - MESSAGES[way].length : 0;
}
