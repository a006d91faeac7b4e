const KIB = 1024;
const MIB = 1024 * KIB;

export const HTTP_LIMITS = {
  connections: 2048,
  headerBytes: 16 * KIB,
  /** From the first byte of a request to the end of its headers. */
  headersMs: 10_000,
  /** From the first byte of a request to the end of its body. */
  requestMs: 300_000,
  /** The longest pause within a body. */
  bodyIdleMs: 30_000,
  /** A connection on which nothing moves. Longer than `maxWaitMs`, since a waiting write is silent. */
  silentConnectionMs: 330_000,
  betweenRequestsMs: 72_000,
  /** Bodies up to this size never wait for memory; `connections` bounds their sum. */
  smallBodyBytes: 64 * KIB,
  /** Larger bodies in progress may add up to this many times the body limit. */
  bodiesInMemory: 2,
  /** What replies to GET under /api, each over `smallBodyBytes`, may add up to until their clients have read them. */
  unreadReplyCharacters: 256 * MIB,
  /** How long the rest of a refused body is discarded, so that the client gets to read the refusal. */
  lingerMs: 5000,
  /** How long open requests may go on at shutdown. */
  shutdownMs: 2000,

  passwordChecks: 16,
  passwordChecksPerAddress: 4,
  /** The pause after a wrong password, which keeps guessing to a fraction of one core. */
  wrongPasswordMs: 250,
  rememberedPasswords: 1024,
  sessions: 1024,
  sessionMs: 12 * 3600_000,

  streams: 256,
  streamBacklogBytes: 8 * MIB,
  keepAliveMs: 10_000,

  defaultWaitMs: 30_000,
  maxWaitMs: 300_000,

  applicationBodyBytes: 4 * MIB,
  /** Unanswered requests to one application's routes. */
  applicationCalls: 256,
  applicationReplyMs: 30_000,

  /** How long a device call looks for an owner while ownership moves. */
  ownerSearchMs: 3000,
  memberReadMs: 5000,
  /** A device call at another member, on top of any wait that the call itself asks for. */
  memberCallMs: 120_000,
};

export type HttpLimits = typeof HTTP_LIMITS;
