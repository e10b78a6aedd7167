import { APPLICATION } from '@/server/diameter/codec/dictionary';
import { scriptedPeer } from './diameter';
import type { Clients } from './server';

/** Turns Diameter on through the API, and connects a gateway and an application. */
export async function connectCore({ call, trpc }: Clients) {
  const peers = [{ originHost: 'pgw.test' }, { originHost: 'pcscf.test' }];
  await call('PUT', '/diameter/settings', { node: { originRealm: 'test', listen: { port: 0 }, peers } });
  const status = await trpc.signalling.status.query();
  const address = { originHost: status!.originHost, port: status!.listening!.port };
  const gateway = await scriptedPeer('pgw.test', APPLICATION.gx, address);
  const af = await scriptedPeer('pcscf.test', APPLICATION.rx, address);
  return { gateway, af, address, stop: () => Promise.all([gateway.node.stop(), af.node.stop()]) };
}
export type Core = Awaited<ReturnType<typeof connectCore>>;
