// An ARP responder and IPv4 router, on one OpenFlow 1.3 switch. Each port has a /24 network and a gateway address.
//
//   $ weir --app table-miss --app ./router.ts
//   $ sudo mn --topo single,2 --mac --controller remote
//   mininet> h1 ip address add 192.168.1.10/24 dev h1-eth0 && ip route add default via 192.168.1.1
//   mininet> h2 ip address add 192.168.2.10/24 dev h2-eth0 && ip route add default via 192.168.2.1
//   mininet> h1 ping -c 1 192.168.1.1
//   mininet> h1 ping -c 1 192.168.2.10
//   mininet> h1 ping -c 1 -t 1 192.168.2.10
//   mininet> h1 ping -c 1 192.168.3.10

import {
  type Action,
  ARP_OP,
  arpReply,
  buildPacket,
  defineApplication,
  ETH_TYPE,
  echoReply,
  ICMP_TYPE,
  icmpError,
  output,
  type PacketReceived,
  setField,
} from 'weir';

const networkOf = (ip: string): string => ip.slice(0, ip.lastIndexOf('.'));

export default defineApplication({
  name: 'router',
  // The first gateway is on port 1, the second on port 2, and so on.
  settings: { mac: '02:00:00:00:00:fe', gateways: ['192.168.1.1', '192.168.2.1'] },
  start(app) {
    const { mac, gateways } = app.settings;
    const portOf = (ip: string): number => 1 + gateways.findIndex((gateway) => networkOf(gateway) === networkOf(ip));
    // For each port, the latest packet that waits for an ARP reply.
    const waiting = app.perDevice(() => new Map<number, PacketReceived>());

    app.on('packet-received', async ({ device, inPort, packet }) => {
      const { arpOp, arpSha, arpSpa, arpTpa } = packet;
      if (!arpSha || !arpSpa || portOf(arpSpa) !== inPort || arpTpa !== gateways[inPort - 1]) return;
      if (arpOp === ARP_OP.REQUEST) device.sendPacket(arpReply(packet, mac), inPort);

      const actions: Action[] = [
        { type: 'decNwTtl' },
        setField('ethSrc', mac),
        setField('ethDst', arpSha),
        output(inPort),
      ];
      await device.addFlow({
        priority: 10,
        hardTimeout: 300,
        match: { ethType: ETH_TYPE.IPV4, ipv4Dst: arpSpa },
        actions,
      });
      const held = waiting(device).get(inPort);
      if (held?.packet.ipv4Dst === arpSpa && waiting(device).delete(inPort)) held.apply(actions);
    });

    // A switch drops a packet whose TTL runs out unless it is asked to send it here.
    app.on('device-connected', ({ device }) =>
      device.change({
        type: 'setAsync',
        packetInMask: [0b111, 0],
        portStatusMask: [0b111, 0b111],
        flowRemovedMask: [0b1111, 0],
      }),
    );

    app.on('packet-received', (event) => {
      const { device, inPort, packet } = event;
      const { ethDst, ipv4Dst, ipTtl = 0, icmpType } = packet;
      const gateway = gateways[inPort - 1];
      if (ethDst !== mac || !ipv4Dst || !gateway) return;
      const answer = (frame: Uint8Array): boolean => device.sendPacket(frame, inPort);
      // An ICMP error is never answered with another.
      const mayComplain = icmpType === undefined || icmpType === ICMP_TYPE.ECHO_REQUEST;
      const port = portOf(ipv4Dst);

      if (gateways.includes(ipv4Dst)) {
        if (icmpType === ICMP_TYPE.ECHO_REQUEST) answer(echoReply(packet));
      } else if (ipTtl <= 1 || port === 0) {
        if (mayComplain)
          answer(icmpError(packet, gateway, ipTtl <= 1 ? ICMP_TYPE.TIME_EXCEEDED : ICMP_TYPE.UNREACHABLE));
      } else {
        waiting(device).set(port, event);
        device.sendPacket(buildPacket({ ethSrc: mac, arpSpa: gateways[port - 1], arpTpa: ipv4Dst }), port);
      }
    });
  },
});
