import { APPLICATION, AVP, COMMAND, VENDOR } from '../codec/dictionary';
import type { AvpKind } from '../codec/avp';
import type { Outcome } from '../codec/errors';
import { HEADROOM_AVP } from '../np/extension';

type Names = Partial<Record<number, string>>;

/** The stem of the short name, and the long name. */
const COMMANDS: Partial<Record<number, [string, string]>> = {
  [COMMAND.capabilitiesExchange]: ['CE', 'Capabilities-Exchange'],
  [COMMAND.reAuth]: ['RA', 'Re-Auth'],
  [COMMAND.aa]: ['AA', 'AA'],
  [COMMAND.creditControl]: ['CC', 'Credit-Control'],
  [COMMAND.abortSession]: ['AS', 'Abort-Session'],
  [COMMAND.sessionTermination]: ['ST', 'Session-Termination'],
  [COMMAND.deviceWatchdog]: ['DW', 'Device-Watchdog'],
  [COMMAND.disconnectPeer]: ['DP', 'Disconnect-Peer'],
  [COMMAND.nonAggregatedReport]: ['NR', 'Non-Aggregated-RUCI-Report'],
  [COMMAND.aggregatedReport]: ['AR', 'Aggregated-RUCI-Report'],
  [COMMAND.modifyUeContext]: ['MU', 'Modify-Uecontext'],
};

const APPLICATIONS: Names = {
  [APPLICATION.base]: 'Base',
  [APPLICATION.gx]: 'Gx',
  [APPLICATION.rx]: 'Rx',
  [APPLICATION.np]: 'Np',
  [APPLICATION.relay]: 'Relay',
};

const RESULTS: Names = {
  2001: 'Success',
  2002: 'Limited success',
  3001: 'Command unsupported',
  3002: 'Unable to deliver',
  3003: 'Realm not served',
  3004: 'Too busy',
  3005: 'Loop detected',
  3006: 'Redirect',
  3007: 'Application unsupported',
  3008: 'Invalid header bits',
  3009: 'Invalid AVP bits',
  3010: 'Unknown peer',
  5001: 'AVP unsupported',
  5002: 'Unknown session',
  5003: 'Authorisation rejected',
  5004: 'Invalid AVP value',
  5005: 'Missing AVP',
  5006: 'Resources exceeded',
  5009: 'AVP occurs too many times',
  5010: 'No common application',
  5011: 'Unsupported version',
  5012: 'Unable to comply',
  5014: 'Invalid AVP length',
  5015: 'Invalid message length',
  5030: 'User unknown',
};

const EXPERIMENTAL_RESULTS: Names = {
  4141: 'PCC bearer event',
  4143: 'Access gateway failed',
  4144: 'Pending transaction',
  4261: 'Service temporarily not authorised',
  5061: 'Invalid service information',
  5062: 'Filter restrictions',
  5063: 'Service not authorised',
  5064: 'Duplicated AF session',
  5065: 'IP-CAN session not available',
  5066: 'Unauthorised non-emergency session',
  5140: 'Error in initial parameters',
  5141: 'Error in trigger event',
  5142: 'PCC rule event',
  5143: 'Bearer not authorised',
  5147: 'Conflicting request',
};

const VENDORS: Names = { [VENDOR.threeGpp]: '3GPP', [VENDOR.etsi]: 'ETSI' };

/** A list names the values from 0 up. */
const ENUMERATIONS = new Map<AvpKind<unknown, unknown>, Names>([
  [AVP.resultCode, RESULTS],
  [HEADROOM_AVP.reportResultCode, RESULTS],
  [AVP.experimentalResultCode, EXPERIMENTAL_RESULTS],
  [AVP.authApplicationId, APPLICATIONS],
  [AVP.vendorId, VENDORS],
  [AVP.supportedVendorId, VENDORS],
  [AVP.disconnectCause, ['Rebooting', 'Busy', 'Does not want to talk']],
  [AVP.authSessionState, ['State maintained', 'No state maintained']],
  [AVP.reAuthRequestType, ['Authorise only', 'Authorise and authenticate']],
  [AVP.terminationCause, { 1: 'Logout', 2: 'Service not provided', 4: 'Administrative', 5: 'Link broken' }],
  [AVP.ccRequestType, { 1: 'Initial', 2: 'Update', 3: 'Termination', 4: 'Event' }],
  [AVP.subscriptionIdType, ['E.164', 'IMSI', 'SIP URI', 'NAI', 'Private']],
  [
    AVP.eventTrigger,
    {
      1: 'QoS change',
      2: 'RAT change',
      4: 'PLMN change',
      5: 'Loss of bearer',
      6: 'Recovery of bearer',
      13: 'User location change',
      14: 'No event triggers',
      18: 'UE address allocated',
      19: 'UE address released',
      20: 'Default bearer QoS change',
      22: 'Successful resource allocation',
      26: 'TAI change',
      27: 'ECGI change',
      29: 'APN-AMBR modification failure',
      34: 'Default bearer QoS modification failure',
    },
  ],
  [AVP.pccRuleStatus, ['Active', 'Inactive', 'Temporarily inactive']],
  [AVP.bearerControlMode, { 0: 'UE only', 2: 'UE and network' }],
  [AVP.networkRequestSupport, ['Not supported', 'Supported']],
  [AVP.ipCanType, { 0: '3GPP GPRS', 5: '3GPP EPS', 6: 'Non-3GPP EPS', 8: '3GPP 5GS' }],
  [AVP.ratType, { 0: 'WLAN', 1000: 'UTRAN', 1001: 'GERAN', 1004: 'E-UTRAN', 1005: 'NB-IoT', 1006: 'NR' }],
  [
    AVP.ruleFailureCode,
    {
      1: 'Unknown rule name',
      4: 'Gateway malfunction',
      5: 'Resources limitation',
      6: 'Most bearers reached',
      9: 'Missing flow information',
      10: 'Resource allocation failure',
      11: 'Unsuccessful QoS validation',
    },
  ],
  [AVP.sessionReleaseCause, ['Unspecified', 'UE subscription', 'Insufficient server resources']],
  [AVP.preemptionCapability, ['May pre-empt', 'May not pre-empt']],
  [AVP.preemptionVulnerability, ['Vulnerable', 'Not vulnerable']],
  [AVP.resourceAllocationNotification, ['Enabled']],
  [AVP.flowDirection, ['Unspecified', 'Downlink', 'Uplink', 'Both ways']],
  [AVP.abortCause, ['Bearer released', 'Insufficient server resources', 'Insufficient bearer resources']],
  [AVP.flowStatus, ['Uplink enabled', 'Downlink enabled', 'Enabled', 'Disabled', 'Removed']],
  [AVP.flowUsage, ['No information', 'RTCP', 'Signalling']],
  [
    AVP.specificAction,
    {
      1: 'Charging correlation',
      2: 'Loss of bearer',
      3: 'Recovery of bearer',
      4: 'Release of bearer',
      6: 'IP-CAN change',
      8: 'Successful resource allocation',
      9: 'Failed resource allocation',
    },
  ],
  [AVP.mediaType, ['Audio', 'Video', 'Data', 'Application', 'Control', 'Text', 'Message']],
  [AVP.rxRequestType, ['Initial', 'Update', 'P-CSCF restoration']],
  [AVP.prioritySharingIndicator, ['Enabled', 'Disabled']],
  [AVP.congestionLevelValue, ['No congestion']],
  [AVP.reportingRestriction, ['None', 'Conditional', 'Unconditional']],
  [AVP.ruciAction, ['Disable reporting', 'Enable reporting', 'Release the context']],
]);

export function nameOfValue(kind: AvpKind<unknown, unknown>, value: number): string | undefined {
  return ENUMERATIONS.get(kind)?.[value];
}

export function nameOfApplication(id: number): string {
  return APPLICATIONS[id] ?? `Application ${id}`;
}

/** "CCR" and "Credit-Control-Request". */
export function namesOfCommand(command: number, isRequest: boolean): { short: string; long: string } {
  const [stem, name = `Command ${command}`] = COMMANDS[command] ?? [];
  const kind = isRequest ? 'Request' : 'Answer';
  return { short: stem ? stem + kind.charAt(0) : `${kind} ${command}`, long: `${name}-${kind}` };
}

export function describeOutcome(outcome: Outcome): { code: number; name: string } {
  const [code, names] = typeof outcome === 'number' ? [outcome, RESULTS] : [outcome.experimental, EXPERIMENTAL_RESULTS];
  return { code, name: names[code] ?? 'Other result' };
}
