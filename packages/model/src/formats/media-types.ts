export type Format = 'json' | 'xml';

/** RFC 8040 writes `node=openflow:1`; the draft before it wrote `node/openflow:1`. */
export type Dialect = 'rfc' | 'draft';

export interface ReplyFormat {
  format: Format;
  mediaType: string;
}

const MEDIA_TYPE = /^(?:application|text)\/(?:[\w.-]+\+)?(json|xml)$/;

/** A media type without its parameters. */
export function essence(header: string | undefined): string {
  return (header ?? '').split(';', 1)[0].trim().toLowerCase();
}

export function formatOf(mediaType: string): Format | undefined {
  return MEDIA_TYPE.exec(mediaType)?.[1] as Format | undefined;
}

/** The format that `Accept` prefers. If it takes anything, that of the request, else JSON. Undefined if it takes neither. */
export function negotiate(accept: string | undefined, contentType?: string): ReplyFormat | undefined {
  const ranges = (accept?.trim() || '*/*').split(',').map((range) => {
    const mediaType = essence(range);
    const quality = Number(/;\s*q\s*=\s*([\d.]+)/i.exec(range)?.[1] ?? 1);
    // At equal quality, a named type goes before a wildcard. OpenDaylight knows no text/json, so that comes between.
    return {
      mediaType,
      quality,
      rank: quality - (mediaType.includes('*') ? 2e-6 : mediaType === 'text/json' ? 1e-6 : 0),
    };
  });
  for (const { mediaType, quality } of ranges.sort((a, b) => b.rank - a.rank)) {
    if (quality === 0 || mediaType === 'application/xhtml+xml') continue;
    const named = formatOf(mediaType);
    if (named) return withMediaType(named, mediaType.includes('yang'));
    if (mediaType === '*/*' || mediaType === 'application/*') return likeRequest(contentType);
  }
  return undefined;
}

/** As `negotiate`, for a reply that has to go out whatever the client accepts. */
export function replyFormat(accept?: string, contentType?: string): ReplyFormat {
  return negotiate(accept, contentType) ?? likeRequest(contentType);
}

function likeRequest(contentType: string | undefined): ReplyFormat {
  const mediaType = essence(contentType);
  const format = formatOf(mediaType);
  return withMediaType(format ?? 'json', !format || mediaType.includes('yang'));
}

function withMediaType(format: Format, yang: boolean): ReplyFormat {
  return { format, mediaType: yang ? `application/yang-data+${format}` : `application/${format}` };
}
