import { startProgram } from './program';

/** Debian's Alertmanager, alone on a loopback port. It notifies `webhookUrl` of each alert as soon as it can. */
export async function startAlertmanager(port: number, webhookUrl: string) {
  const route = { receiver: 'hook', group_by: ['...'], group_wait: '0s', group_interval: '1s' };
  const receivers = [{ name: 'hook', webhook_configs: [{ url: webhookUrl, send_resolved: true }] }];
  const { url, stop } = await startProgram('prometheus-alertmanager', port, { route, receivers }, (folder) => [
    '--cluster.listen-address=',
    `--storage.path=${folder}`,
  ]);
  return { firing: async () => (await fetch(`${url}/api/v2/alerts`)).json(), stop };
}
