// A TCP load balancer on one switch. Connections to a virtual address are shared among the servers.
//
//   $ weir --app ./load-balancer.ts --app l2switch
//   $ sudo mn --topo single,3 --mac --controller remote
//   mininet> h2 python3 -m http.server 80 --bind 10.0.0.2 &
//   mininet> h3 python3 -m http.server 80 --bind 10.0.0.3 &
//   mininet> h1 for i in $(seq 20); do curl -sS -o /dev/null -w "%{http_code} " http://10.0.0.100/; done

import { crc32 } from 'node:zlib';
import { ARP_OP, arpReply, defineApplication, ETH_TYPE, IP_PROTO, output, setField } from 'weir';

export default defineApplication({
  name: 'load-balancer',
  // Packets for the virtual address are kept from l2switch, which would flood them.
  intercepts: true,
  settings: {
    ip: '10.0.0.100',
    mac: '02:00:00:00:01:00',
    tcpPort: 80,
    servers: [
      { ip: '10.0.0.2', mac: '00:00:00:00:00:02', port: 2 },
      { ip: '10.0.0.3', mac: '00:00:00:00:00:03', port: 3 },
    ],
  },
  start(app) {
    const { ip, mac, tcpPort, servers } = app.settings;

    app.on('packet-received', async (event) => {
      const { device, inPort, packet } = event;
      const { ethDst, arpOp, arpTpa, ipv4Src, ipv4Dst, tcpSrc, tcpDst } = packet;
      if (arpTpa !== ip && ethDst !== mac) return;
      event.stop();
      if (arpOp === ARP_OP.REQUEST && arpTpa === ip) device.sendPacket(arpReply(packet, mac), inPort);
      if (!ipv4Src || !tcpSrc || ipv4Dst !== ip || tcpDst !== tcpPort) return;

      // The choice needs no memory, so a connection keeps its server when its flows expire or Weir restarts.
      const server = servers[crc32(`${ipv4Src} ${tcpSrc}`) % servers.length];
      if (!server) return;
      const tcp = { ethType: ETH_TYPE.IPV4, ipProto: IP_PROTO.TCP };
      const toServer = [setField('ethDst', server.mac), setField('ipv4Dst', server.ip), output(server.port)];

      // The way back comes first, so that the server's answer cannot overtake it. It lasts longer for the same reason.
      await device.addFlow({
        priority: 10,
        idleTimeout: 600,
        match: { ...tcp, ipv4Src: server.ip, tcpSrc: tcpPort, ipv4Dst: ipv4Src, tcpDst: tcpSrc },
        actions: [setField('ethSrc', mac), setField('ipv4Src', ip), output(inPort)],
      });
      const match = { ...tcp, ipv4Src, tcpSrc, ipv4Dst, tcpDst };
      await device.addFlow({ priority: 10, idleTimeout: 60, match, actions: toServer });
      event.apply(toServer);
    });
  },
});
