"""An OpenFlow 1.0 learning switch for os-ken that, like l2switch, answers each packet-in with one message."""
from os_ken.base.app_manager import OSKenApp
from os_ken.controller.handler import MAIN_DISPATCHER, set_ev_cls
from os_ken.controller.ofp_event import EventOFPPacketIn
from os_ken.ofproto import ofproto_v1_0 as of
from os_ken.ofproto import ofproto_v1_0_parser as messages


class LearningSwitch(OSKenApp):
    OFP_VERSIONS = [of.OFP_VERSION]
    ports = {}

    @set_ev_cls(EventOFPPacketIn, MAIN_DISPATCHER)
    def packet_in(self, event):
        packet, switch = event.msg, event.msg.datapath
        destination, source = bytes(packet.data[0:6]), bytes(packet.data[6:12])
        self.ports[switch.id, source] = packet.in_port
        port = self.ports.get((switch.id, destination), of.OFPP_FLOOD)
        actions = [messages.OFPActionOutput(port)]
        if port == of.OFPP_FLOOD:
            data = packet.data if packet.buffer_id == of.OFP_NO_BUFFER else None
            switch.send_msg(messages.OFPPacketOut(switch, packet.buffer_id, packet.in_port, actions, data))
        else:
            match = messages.OFPMatch(dl_src=source, dl_dst=destination)
            switch.send_msg(messages.OFPFlowMod(switch, match, idle_timeout=60, buffer_id=packet.buffer_id, actions=actions))
