import type { Rule } from '../switch/rule.ts';

/** How much each kind matters. A pair of hosts that a flow keeps apart on purpose is only worth a note. */
export const SEVERITIES = {
  loop: 'error',
  'black-hole': 'error',
  overlap: 'error',
  'absent-port': 'error',
  'down-port': 'warning',
  'never-matches': 'warning',
  'empty-table': 'warning',
  unreadable: 'warning',
  blocked: 'note',
  unknown: 'note',
} as const;

export type FindingKind = keyof typeof SEVERITIES;

export interface Finding {
  kind: FindingKind;
  node: string;
  rule?: Rule;
  groupId?: number;
  /** A whole sentence. */
  message: string;
  /** For a finding between hosts: how many ordered pairs it affects, and the first of them. */
  pairs?: { count: number; from: string; to: string };
}

/** Long work that pauses often, so that its caller can let other things run. It yields the share that is done. */
export type Work<Result> = Generator<number, Result, void>;
