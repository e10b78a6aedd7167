import { expect, test } from 'vitest';
import { avp } from '@/server/diameter/codec/avp';
import { AVP } from '@/server/diameter/codec/dictionary';
import { isRequest } from '@/server/diameter/codec/message';
import { writeSubscriber } from '@/server/diameter/np/reports';
import { ARR, dial, freshNetwork, listenFor, MUR, NRR, startNp } from '../postgres/diameter/np-fixture';
import { detach, imsi, useServer } from '../postgres/fixtures';
import { expectCleanInTshark } from '../support/diameter-tshark';

const [ran, core] = [useServer(), useServer()];

/** Wireshark lacks PCRF-Address too, and of course our own AVPs. */
const MORE_AVPS = `<application id="16777267" name="3GPP S9">
<avp name="PCRF-Address" code="2207" vendor-bit="must" vendor-id="TGPP"><type type-name="DiameterIdentity"/></avp>
</application>
<vendor vendor-id="Headroom" code="32473" name="Headroom">
<avp name="Headroom-Max-Reports" code="29201" vendor-bit="must" vendor-id="Headroom"><type type-name="Unsigned32"/></avp>
<avp name="Headroom-Lanes" code="29202" vendor-bit="must" vendor-id="Headroom"><type type-name="Unsigned32"/></avp>
<avp name="Headroom-Report-Result" code="29203" vendor-bit="must" vendor-id="Headroom"><grouped><gavp name="IMSI-List"/></grouped></avp>
<avp name="Headroom-Report-Result-Code" code="29204" vendor-bit="must" vendor-id="Headroom"><type type-name="Unsigned32"/></avp>
</vendor>`;

test('tshark decodes every Np message that we send', async () => {
  const [radio, policy] = [await freshNetwork(ran), await freshNetwork(core)];
  await radio.attach([1, 2, 3, 4]);
  await policy.attach([1, 2, 3]);
  const pcrf = await startNp(core, { lanes: 2 }, { name: 'pcrf.test' });
  await listenFor(pcrf.node, 'rcaf.test');
  const rcaf = await startNp(ran);
  await dial(rcaf.node, pcrf.node);
  await radio.setLevel(1);
  await rcaf.carried(4);

  const who = (ue: number) => writeSubscriber({ imsi: imsi(ue), apn: 'internet' });
  await policy.submit(detach(2));
  await expect.poll(() => rcaf.sent.filter(({ command }) => command === MUR)).toHaveLength(1);
  await pcrf.ask(MUR, 'rcaf.test', who(9));
  await rcaf.ask(NRR, 'pcrf.test', who(1));
  // The PCRF does not see this session end, so it has a report of the next ARR to refuse.
  await pcrf.np.stop();
  await policy.submit(detach(3));
  await radio.setLevel(2);
  await rcaf.carried(9);
  const set = [avp(AVP.congestionLevelSetId, 7), avp(AVP.congestionLevelRange, 0b1000)];
  await pcrf.ask(MUR, 'rcaf.test', [...who(1), avp(AVP.congestionLevelDefinition, set)]);
  await radio.setLevel(3);
  await rcaf.carried(14);

  const sent = [...rcaf.sent, ...pcrf.sent];
  const kinds = new Set(sent.map((message) => `${message.command} ${isRequest(message)}`));
  expect(kinds).toEqual(new Set([NRR, ARR, MUR].flatMap((command) => [`${command} true`, `${command} false`])));
  const codes = sent.flatMap(({ avps }) => avps.raw().map(({ code }) => code));
  expect(codes).toEqual(expect.arrayContaining([29201, 29202, 29203]));
  await expectCleanInTshark(
    sent.map(({ bytes }) => bytes),
    MORE_AVPS,
  );
});
