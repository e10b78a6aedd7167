import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { Inbox, REALM } from '../support/diameter';

const MODULES = 'kex tm tmx sl rr pv xlog textops siputils ims_dialog ims_usrloc_pcscf cdp cdp_avp ims_qos';

/** With no acceptor it listens for no Diameter peer. It finds ours by resolving the peer's name. */
function peerFile(originHost: string, diameterPort: number) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<DiameterPeer FQDN="${originHost}" Realm="${REALM}" Vendor_Id="10415" Product_Name="Kamailio" AcceptUnknownPeers="0"
  DropUnknownOnDisconnect="1" Tc="30" Workers="1" QueueLength="8" TransactionTimeout="30" SessionsHashSize="16"
  DefaultAuthSessionTimeout="3600" MaxAuthSessionTimeout="3600">
  <Peer FQDN="localhost" Realm="${REALM}" port="${diameterPort}"/>
  <Auth id="16777236" vendor="10415"/>
  <SupportedVendor vendor="10415"/>
  <DefaultRoute FQDN="localhost" metric="10"/>
</DiameterPeer>`;
}

function script(sipPort: number, peers: string) {
  return `#!KAMAILIO
listen=udp:127.0.0.1:${sipPort}
disable_tcp=yes
disable_sctp=yes
disable_core_dump=yes
dns=no
rev_dns=no
use_dns_cache=off
auto_aliases=no
children=1
debug=2
${MODULES.replace(/(\w+) ?/g, 'loadmodule "$1.so"\n')}
modparam("ims_dialog", "dlg_flag", 4)
modparam("ims_usrloc_pcscf", "db_mode", 0)
modparam("cdp", "config_file", "${peers}")
modparam("ims_qos", "rx_dest_realm", "${REALM}")

request_route {
  if (has_totag()) {
    loose_route();
  } else {
    record_route();
    setflag(4);
    t_on_reply("ANSWERED");
  }
  t_relay();
}
onreply_route[ANSWERED] {
  if (!t_check_status("200")) exit;
  if (t_is_retr_async_reply()) drop;
  if (Rx_AAR("AUTHORISED", "orig", "", -1) == 0) exit;
}
route[AUTHORISED] {
  xlog("L_NOTICE", "AAR result: $avp(s:aar_return_code)\\n");
}
`;
}

/** A SIP user agent's socket, on loopback. */
export async function sipPhone() {
  const socket = createSocket('udp4');
  const inbox = new Inbox<string>();
  socket.on('message', (bytes) => inbox.put(bytes.toString()));
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return {
    port: socket.address().port,
    send(port: number, lines: string[], body = '') {
      const type = body ? ['Content-Type: application/sdp'] : [];
      socket.send([...lines, ...type, `Content-Length: ${body.length}`, '', body].join('\r\n'), port, '127.0.0.1');
    },
    /** The lines of the next message that starts so. */
    async receive(start: string) {
      for (;;) {
        const message = await inbox.next();
        if (message.startsWith(start)) return message.split('\r\n');
      }
    },
    close: () => new Promise<void>((resolve) => socket.close(resolve)),
  };
}

/** Debian's Kamailio as a P-CSCF that asks for a bearer for each call that it carries. */
export async function startKamailio(originHost: string, diameterPort: number) {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'headroom-kamailio-'));
  const placeholder = await sipPhone();
  await placeholder.close();
  const [config, peers] = [path.join(folder, 'kamailio.cfg'), path.join(folder, 'peers.xml')];
  await fs.writeFile(peers, peerFile(originHost, diameterPort));
  await fs.writeFile(config, script(placeholder.port, peers));

  const child = spawn('/usr/sbin/kamailio', ['-f', config, '-DD', '-E', '-Y', folder, '-w', folder], {
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  await once(child, 'spawn').catch((cause) => {
    throw new Error("These tests need Debian's kamailio and kamailio-ims-modules. .ci/run installs them.", { cause });
  });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const closed = once(child, 'close');
  return {
    sipPort: placeholder.port,
    log: () => log,
    /** It hangs or crashes when it is asked to stop, and leaves a FIFO behind for each of its processes. */
    async stop() {
      if (child.exitCode === null) process.kill(-Number(child.pid), 'SIGKILL');
      await closed;
      const isOurs = (name: string) => log.includes(`(${/^cdp_send_(\d+)_/.exec(name)?.[1]})`);
      const fifos = (await fs.readdir('/tmp')).filter(isOurs).map((name) => path.join('/tmp', name));
      await Promise.all([folder, ...fifos].map((each) => fs.rm(each, { recursive: true, force: true })));
    },
  };
}
