import { pino } from 'pino';
import type { Answer } from '@/server/diameter/base/answers';
import { DiameterNode } from '@/server/diameter/base/node';
import { avp } from '@/server/diameter/codec/avp';
import { APPLICATION, AVP, COMMAND } from '@/server/diameter/codec/dictionary';
import { RESULT } from '@/server/diameter/codec/errors';
import type { Message } from '@/server/diameter/codec/message';
import { CLIENT } from './requests';

// The same work as responder.erl, on our own stack. It takes its port as its argument.

/** Our codec decodes only what is asked for, and Erlang's decodes everything, so everything is asked for. */
function answer({ avps }: Message): Answer {
  for (const kind of [AVP.sessionId, AVP.originHost, AVP.originRealm, AVP.destinationRealm]) avps.require(kind);
  for (const kind of [AVP.originStateId, AVP.ipCanType, AVP.ratType]) avps.get(kind);
  for (const kind of [AVP.framedIpAddress, AVP.calledStationId]) avps.get(kind);
  avps.get(AVP.userLocationInfo);
  for (const id of avps.all(AVP.subscriptionId)) {
    id.require(AVP.subscriptionIdType);
    id.require(AVP.subscriptionIdData);
  }
  const echoed = [AVP.authApplicationId, AVP.ccRequestType, AVP.ccRequestNumber];
  return { outcome: RESULT.success, avps: echoed.map((kind) => avp(kind, avps.require(kind))) };
}

const identity = { originHost: 'responder.bench.test', originRealm: CLIENT.originRealm, originStateId: 1 };
const node = new DiameterNode({ identity, logger: pino() });
node.serve({ id: APPLICATION.gx, handlerFor: (command) => (command === COMMAND.creditControl ? answer : undefined) });
node.setPeers([{ originHost: CLIENT.originHost }]);
await node.listen({ host: '127.0.0.1', port: Number(process.argv[2]) });
console.log('Listening');
