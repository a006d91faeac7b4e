"""Builds a Mininet network, prints it as one JSON line, and keeps it until standard input closes.

It uses Mininet as a library because `mn` cleans up by killing processes by name, whoever started them.
"""
import json
import sys

from mininet.net import Mininet
from mininet.node import OVSSwitch
from mininet.topo import LinearTopo, MinimalTopo, SingleSwitchTopo, Topo
from mininet.topolib import TorusTopo, TreeTopo
from mininet.util import buildTopo

TOPOLOGIES = {
    "minimal": MinimalTopo,
    "single": SingleSwitchTopo,
    "linear": LinearTopo,
    "tree": TreeTopo,
    "torus": TorusTopo,
}
topology, protocol = sys.argv[1:]


def switch(name, **options):
    return OVSSwitch(name, datapath="user", protocols=protocol, batch=True, **options)


def custom(layout):
    topo = Topo()
    for name in layout["switches"]:
        topo.addSwitch(name)
    for name in layout["hubs"] + layout["learningSwitches"]:
        topo.addSwitch(name, failMode="standalone")
    for name in layout["hosts"]:
        topo.addHost(name)
    for one, other in layout["links"]:
        topo.addLink(one, other)
    return topo


def end(interface):
    return {"node": interface.node.name, "interface": interface.name, "port": interface.node.ports[interface]}


Mininet.inited = True  # Its set-up step would raise kernel limits for the whole machine.
topo = custom(json.loads(topology)) if topology.startswith("{") else buildTopo(TOPOLOGIES, topology)
net = Mininet(topo=topo, switch=switch, controller=None, autoSetMacs=True)
net.start()
print(json.dumps({
    "hosts": [{"name": host.name, "ip": host.IP(), "mac": host.MAC(), "pid": host.pid} for host in net.hosts],
    "switches": [{"name": each.name, "dpid": each.dpid} for each in net.switches if each.failMode == "secure"],
    "links": [[end(link.intf1), end(link.intf2)] for link in net.links],
}), flush=True)
sys.stdin.read()
