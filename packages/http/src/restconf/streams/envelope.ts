import type { Format } from '@weir/model';

/** Wraps the text of one notification member as RFC 8040 streams do. `time` is in milliseconds since 1970. */
export function envelope(format: Format, time: number, content: string): string {
  const stamp = new Date(time).toISOString();
  if (format === 'json') return `{"ietf-restconf:notification":{"event-time":"${stamp}",${content}}}`;
  const start = '<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">';
  return `${start}<eventTime>${stamp}</eventTime>${content}</notification>`;
}
