const ETHERNET = '020000000002 020000000001';
const IPV6_ADDRESSES = '20010db8000000000000000000000001 fe800000000000000000000000000002';

const frame = (...parts: string[]): Uint8Array => Uint8Array.fromHex(parts.join('').replaceAll(' ', ''));

export const FRAMES = {
  arp: frame('ffffffffffff 020000000001 0806', '0001 0800 06 04 0001 020000000001 0a000001 000000000000 0a000002'),
  // Two VLAN tags, an IP option, a TCP option, two bytes of payload and two of padding.
  tcp: frame(
    ETHERNET,
    '88a8 a064 8100 0005 0800',
    '46b9 0032 0000 4000 4006 0000 0a000001 0a000002 01010100',
    '0400 0050 00000001 00000000 6012 ffff 0000 0000 020405b4',
    '6869 0000',
  ),
  icmp: frame(ETHERNET, '0800', '4500 001c 0000 0000 0101 0000 0a000001 0a000002', '0b01 0000 00000000'),
  laterFragment: frame(ETHERNET, '0800', '4500 001c 0000 0001 4011 0000 0a000001 0a000002', '0035 0035 0008 0000'),
  // A hop-by-hop header comes before UDP.
  udp6: frame(ETHERNET, '86dd', '6b8abcde 0011 00 ff', IPV6_ADDRESSES, '1100 000000000000', '0222 0223 0009 0000 2a'),
  icmp6: frame(ETHERNET, '86dd', '60000000 0008 3a 40', IPV6_ADDRESSES, '8000 0000 00000000'),
};
