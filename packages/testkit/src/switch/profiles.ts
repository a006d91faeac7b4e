import type { QuirksOf } from './quirks.ts';

interface Profile {
  version: '1.0' | '1.3';
  tables?: number;
  quirks: QuirksOf<unknown>;
}

/** How switches other than Open vSwitch differ from the specification, or use the freedom that it leaves. */
export const PROFILES = {
  /** Stanford's reference switch, which is Mininet's `--switch user`. */
  reference: {
    version: '1.0',
    tables: 2,
    quirks: { silentLinkUp: true, flowDump: { picksTables: true, repeatsNewest: true, endlessAt: 43 } },
  },
  /** The software switch of POX. */
  pox: { version: '1.0', quirks: { hello: { late: true, refusesNewer: true } } },
  /** BOFUSS, the user-space switch from CPqD. */
  bofuss: { version: '1.3', quirks: { silentLinkUp: true, confusesMasks: true, flowDump: { unsplit: true } } },
  lagopus: { version: '1.3', quirks: { keepsSettings: true } },
  /** The software switch of Trema. */
  trema: { version: '1.3', quirks: { ignore: ['roleRequest', 'bundleControl', 'bundleAdd'], omitsEmptyBuckets: true } },
  /** Northbound Networks' board. With `version: '1.3'` it shows its answer to role requests. */
  'zodiac-fx': { version: '1.0', quirks: { alwaysMaster: true, flowDump: { first: 20 } } },
} satisfies Record<string, Profile>;

export type ProfileName = keyof typeof PROFILES;
