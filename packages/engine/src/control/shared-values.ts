/** Names of the datastore's shared values that steer the engine and its built-in applications. */
export const SHARED_VALUES = {
  /** `COLLECT_ALL` (also when absent) or `FULLY_DISABLED`. */
  statisticsMode: 'statistics/mode',
  /** `RUN` (also when absent) or `STANDBY`. */
  lldpStatus: 'lldp/status',
  /** Seconds between probes; the setting applies when absent. */
  lldpInterval: 'lldp/interval',
  lldpKey: 'secret/lldp-key',
  /** A partial `SyncPolicy` as JSON. */
  syncPolicy: (node: string): string => `sync-policy/${node}`,
} as const;
