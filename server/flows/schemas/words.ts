import type { RefusalReason } from '@/server/engine/schemas/result';
import type { Classifier, Cut, Ending, Part, PathStep, TokenVerdict, Way } from './facts';
import type { WifiCategory } from './policy';

export const WAY_WORDS: Record<Way, string> = {
  SESSION: 'With the session',
  APPLICATION: "On the application's request",
  UE: "On the UE's request",
  MARKER: 'By a marker in its traffic',
  DETECTION: 'By detection',
  PRE_AUTHORISED: 'Pre-authorised',
};

export const PART_WORDS: Record<Part, string> = {
  PARAMETERS: 'QoS parameters for this access',
  OTHER_PARAMETERS: 'Parameters for other accesses',
  LABEL: 'Flow label',
  DESCRIPTORS: 'Packet descriptors',
  RATE_LIMITS: 'Rate limits',
  OWN_BEARER: 'A radio bearer of its own',
  SEPARATE_KEYS: 'Separate keys',
  UPLINK_TOKEN: 'Uplink token',
  DOWNLINK_TOKEN: 'Downlink token',
  DOWNLINK_GATE: 'Downlink gate',
};

export const PATH_STEP_WORDS: Record<PathStep['step'], string> = {
  SERVING_CELL: "The UE's cell",
  NEIGHBOUR: 'A neighbour cell',
  OTHER_ACCESS: 'Another access',
  BEST_EFFORT: 'Best effort',
};

export const CUT_WORDS: Record<Cut, string> = {
  ARP_LEVEL: 'its ARP level',
  PREEMPTION: 'its right to pre-empt',
  PROTECTION: 'its protection from pre-emption',
  RATE: 'its rate',
};

export const ENDING_WORDS: Record<Ending, string> = {
  CONGESTION: 'Dropped for congestion',
  ADMISSION: 'Pre-empted by a better flow',
  HANDOVER: 'Lost in a handover',
  MANUAL: 'Pre-empted by hand',
  REFUSED: 'Refused',
  RELEASED: 'Released',
  IDLE: 'Ended when its packets stopped',
  NO_PARAMETERS: 'It had no parameters that the new cell could use',
};

export const TOKEN_WORDS: Record<TokenVerdict, string> = {
  VALID: 'valid',
  FORGED: 'forged',
  EXPIRED: 'expired',
  RETIRED_KEY: 'under a key that has been retired',
  FOREIGN: 'for another session, flow or direction',
};

export const CLASSIFIER_WORDS: Record<Classifier, string> = {
  TOKEN: 'Token',
  SENDER: "The UE's choice",
  LABEL: 'Flow label',
  FILTER: 'Filters',
  DESCRIPTOR: "Flows' descriptors",
  MAP: 'QoS map',
  OWN_POLICY: "The session's own policy",
  DEFAULT_BEARER: 'Default bearer',
};

export const WIFI_CATEGORY_WORDS: Record<WifiCategory, string> = {
  VOICE: 'Voice',
  VIDEO: 'Video',
  BEST_EFFORT: 'Best effort',
  BACKGROUND: 'Background',
};

/** Each reads on from "because". */
export const OBSTACLE_WORDS: Record<RefusalReason | NonNullable<PathStep['obstacle']>, string> = {
  UNKNOWN_CELL: 'there is no such cell',
  UNKNOWN_SESSION: 'no live session has that id',
  UNKNOWN_FLOW: 'there is no such live flow',
  UNKNOWN_UE: 'that UE has no live session',
  UNKNOWN_BEARER: 'the session has no such bearer',
  UNKNOWN_DATA_NETWORK: 'no QoS map covers that data network',
  UNKNOWN_POLICY: 'there is no such flow policy',
  UNKNOWN_PROFILE: 'there is no such subscriber profile',
  UNKNOWN_FILTER: 'the bearer has no written or learnt filter of that id',
  UNKNOWN_QCI: "the cell's QCI table cannot carry it",
  DUPLICATE_ID: 'that id is already live',
  INVALID_QOS: 'its rates do not suit its QCI',
  WRONG_CELL: 'the UE is in another cell',
  BARRED: 'the cell is congested, and bars it',
  UE_BEARER_LIMIT: 'the UE has no bearer to spare',
  UE_UM_BEARER_LIMIT: 'the UE has no UM bearer to spare',
  NO_CAPACITY: 'its GBR budget has no room',
  PROTECTED: 'it is protected',
  OBSERVING: 'its cell only observes',
  NOT_CONNECTED: 'flow policy needs a data session, which “connect” opens',
  BEYOND_PROFILE: "the subscriber's profile does not allow it",
  BEYOND_UMBRELLA: 'it would take the data-network session over its maximum rates',
  NO_PARAMETERS: 'the policy has no parameters for that access',
  SET_BY_POLICY: "its policy sets that flow's terms",
  TOO_MANY_FLOWS: 'the session has as many policy flows as it may',
  NO_TOKENS: 'that flow has no token under a current key',
  FILTER_LIMIT: 'there is no room for that many filters',
  PRECEDENCE_TAKEN: 'another filter of the session has that precedence',
  NOT_IP: 'the session is non-IP',
  NONE_HEARD: 'the UE hears none',
  WOULD_LOSE_FLOWS: 'the UE would lose other flows there',
  NEEDS_OWN_BEARER: 'the policy may not share a bearer',
};
