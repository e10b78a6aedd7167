import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { APPLICATION } from '@/server/diameter/codec/dictionary';
import { readCredentials } from '@/server/diameter/flags';
import { cerFrom, codeOf, rawPeer, testNode } from '../../support/diameter';
import { startTestServer } from '../../support/server';
import { scratchFolder } from '../../support/scratch';

test('TLS is turned on without a restart, on the same port, with the files that flags name', async () => {
  const dir = scratchFolder();
  const [ours, theirs] = ['headroom.localdomain', 'pgw.test'].map((name) => {
    const [cert, key] = [join(dir, `${name}.pem`), join(dir, `${name}.key`)];
    const options = ['-x509', '-newkey', 'ed25519', '-nodes', '-subj', `/CN=${name}`, '-out', cert, '-keyout', key];
    execFileSync('openssl', ['req', ...options], { stdio: 'ignore' });
    return { cert, key };
  });
  const server = await startTestServer({
    diameterPort: '0',
    diameterPeer: ['pgw.test'],
    diameterCert: ours.cert,
    diameterKey: ours.key,
    diameterCa: theirs.cert,
  });
  onTestFinished(() => server.stop());
  const { signalling } = server.services;
  const port = signalling.port!;
  const plain = await rawPeer(port);
  expect(codeOf(await plain.exchange(cerFrom('pgw.test')))).toBe(2001);

  await server.call('PUT', '/diameter/settings', { node: { listen: { port: 1, tls: true } } });
  await plain.closed;
  expect(signalling.listening).toMatchObject({ port, tls: true });
  const [cert, key, ca] = [theirs.cert, theirs.key, ours.cert].map((file) => readFileSync(file, 'utf8'));
  const gateway = testNode('pgw.test', { credentials: { cert, key, ca } });
  gateway.serve({ id: APPLICATION.gx, handlerFor: () => undefined });
  gateway.setPeers([{ originHost: 'headroom.localdomain', dial: { address: '127.0.0.1', port, tls: true } }]);
  await once(gateway, 'up');
  await gateway.stop();

  await expect(readCredentials({ ...signalling.flags, keyFile: theirs.key })).rejects.toThrow(
    /--diameter-key: .* mismatch/,
  );
});
