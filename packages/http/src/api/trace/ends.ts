import { isIP } from 'node:net';
import { quote, RestconfError } from '@weir/model';
import { canonicalAddress, ETH_TYPE, type Match, matchValue } from '@weir/openflow';
import {
  type Family,
  factsOf,
  familyOf,
  type KnownHost,
  listPhrase,
  type Station,
  type StationFacts,
  stationOf,
} from '@weir/pipeline';
import { NameError } from '../names.ts';
import type { NetworkReader } from './reader.ts';

/** What the user has said of a host, and the known host that it fits, if any. */
interface End {
  given: StationFacts;
  host?: KnownHost;
}

function refusal(message: string): RestconfError {
  return new RestconfError('invalid-value', message);
}

/** Takes `aa:bb:cc:dd:ee:ff` with colons or dashes, and `aabb.ccdd.eeff`. */
function macIn(text: string): string | undefined {
  if (!/^([\da-f]{2}[:-]){5}[\da-f]{2}$|^([\da-f]{4}\.){2}[\da-f]{4}$/i.test(text)) return undefined;
  return text
    .toLowerCase()
    .replace(/[^\da-f]/g, '')
    .replace(/..(?!$)/g, '$&:');
}

function factsIn(network: NetworkReader, text: string): StationFacts {
  const mac = macIn(text);
  if (mac) return { mac };
  if (isIP(text) && !text.includes('%')) return { address: canonicalAddress(familyOf(text), text) };
  try {
    return { at: network.names.port(text) };
  } catch (error) {
    if (!(error instanceof NameError)) throw error;
    throw refusal(`${quote(text)} is no IP address, MAC address or port: ${error.message}`);
  }
}

function findEnd(network: NetworkReader, text: string): End {
  const given = factsIn(network, text.trim());
  const { mac, address, at } = given;
  const hosts = at
    ? network.topology.at(at.node, at.port).hosts
    : network.topology.hosts.filter((host) => host.mac === mac || host.addresses.includes(address as string));
  if (hosts.length > 1) {
    const candidates = listPhrase(hosts.map((host) => host.mac));
    throw refusal(`${quote(text)} is ambiguous: it fits the hosts ${candidates}. Give one of these instead`);
  }
  return { given, host: hosts[0] };
}

export function familyIn(match: Match): Family | undefined {
  const ethType = matchValue(match, 'ethType');
  return ethType === ETH_TYPE.IPV6 ? 'ipv6' : ethType === ETH_TYPE.IPV4 ? 'ipv4' : undefined;
}

function commonFamily(ends: End[], match: Match): Family {
  const wanted = new Set(
    [familyIn(match), ...ends.map(({ given: { address } }) => address && familyOf(address))].filter(Boolean),
  );
  if (wanted.size > 1) throw refusal('the two hosts and the match must all be IPv4 or all be IPv6');
  const lacksIpv4 = ({ host }: End): boolean => Boolean(host?.addresses.length && !factsOf(host, 'ipv4').address);
  return ([...wanted][0] as Family | undefined) ?? (ends.some(lacksIpv4) ? 'ipv6' : 'ipv4');
}

/** The sender must be somewhere. The other end may be an address that no known host has, such as a virtual one. */
export function findStations(network: NetworkReader, from: string, to: string, match: Match): [Station, Station] {
  const ends = [findEnd(network, from), findEnd(network, to)];
  const family = commonFamily(ends, match);
  const [sender, target] = ends.map(({ given, host }, index) =>
    stationOf(network.topology, { ...(host && factsOf(host, family)), ...given }, family, index + 1),
  );
  const unplaced = !sender.at ? from : !target.at && !target.address ? to : undefined;
  if (unplaced !== undefined) {
    const how = 'Weir learns hosts from packet-ins, with --app host-tracker';
    throw refusal(`no known host is ${unplaced}; give its port instead, such as s1:1. ${how}`);
  }
  if (sender.at === target.at) throw refusal(`${from} and ${to} are on the same port, so no switch is between them`);
  return [sender, target];
}
