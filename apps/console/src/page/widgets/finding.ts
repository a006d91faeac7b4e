import type { Api } from '@weir/http/api';
import { badge } from './parts.ts';

export type Finding = Api<'Check'>['findings'][number];

const TONES = { error: 'bad', warning: 'warn', note: 'plain' } as const;

export function findingBadge({ kind, severity }: Finding): HTMLElement {
  return badge(kind.replace('-', ' '), TONES[severity]);
}
