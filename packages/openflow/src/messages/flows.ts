import { readInstructions, writeInstructions } from '../actions/instructions.ts';
import { EncodeError, UnsupportedError } from '../errors.ts';
import { readFixedMatch, type SpelledMatch, writeFixedMatch } from '../match/fixed.ts';
import { oxmMatch, readOxmMatch, writeOxmMatch } from '../match/oxm.ts';
import { FLOW_COMMANDS, FLOW_FLAG, FLOW_REMOVED_REASONS, GROUP, TABLE } from '../model/constants.ts';
import type { FlowMod, FlowRemoved } from '../model/messages.ts';
import type { FlowFilter, FlowStats } from '../model/multipart.ts';
import {
  byVersion,
  type Layout,
  nameOrByte,
  oneOf,
  pad,
  shortPort,
  struct,
  u8,
  u16,
  u32,
  u64,
} from '../wire/layout.ts';

const command10 = oneOf('flow command', FLOW_COMMANDS, u16);
const command13 = oneOf('flow command', FLOW_COMMANDS, u8);

/** 1.0's flags from EMERGENCY up sit this much higher in the model, clear of those of 1.3. */
const FLAG_SHIFT = 14;
const SHARED_FLAGS = FLOW_FLAG.SEND_FLOW_REM | FLOW_FLAG.CHECK_OVERLAP;
/** A 1.0 add resets the counters anyway, and the other two only permit a switch not to count. */
const COUNTER_FLAGS = FLOW_FLAG.RESET_COUNTS | FLOW_FLAG.NO_PKT_COUNTS | FLOW_FLAG.NO_BYT_COUNTS;

const flags10: Layout<number> = {
  read(r) {
    const flags = r.u16();
    return (flags & SHARED_FLAGS) | ((flags & ~SHARED_FLAGS) << FLAG_SHIFT);
  },
  write(w, flags) {
    if (typeof flags !== 'number' || flags >>> 0 !== flags) throw new EncodeError('flags', 'must be FLOW_FLAG bits');
    if (flags & 0xffff & ~(SHARED_FLAGS | COUNTER_FLAGS)) throw new UnsupportedError(1, `the flow flags ${flags}`);
    w.u16((flags & SHARED_FLAGS) | ((flags >>> FLAG_SHIFT) & ~SHARED_FLAGS), 'flags');
  },
};

/** Adds what the decoder noted of an unusual 1.0 match. */
function withSpelling<T extends SpelledMatch>(value: T, { wildcards, ignored }: SpelledMatch): T {
  if (wildcards !== undefined) value.wildcards = wildcards;
  if (ignored !== undefined) value.ignored = ignored;
  return value;
}

function checkFilter10({ cookieMask, outGroup }: Pick<FlowFilter, 'cookieMask' | 'outGroup'>): void {
  if (cookieMask !== 0n) throw new UnsupportedError(1, 'a cookieMask');
  if (outGroup !== GROUP.ANY) throw new UnsupportedError(1, 'an outGroup');
}

// Flow-mods and flow statistics come by the hundred thousand, so they are written out and not built from `struct`.

const flowMod10: Layout<FlowMod> = {
  read(r) {
    const spelled = readFixedMatch(r);
    const cookie = r.u64();
    const command = command10.read(r, 1);
    const mod: FlowMod = {
      type: 'flowMod',
      cookie,
      cookieMask: 0n,
      tableId: 0,
      command,
      idleTimeout: r.u16(),
      hardTimeout: r.u16(),
      priority: r.u16(),
      bufferId: r.u32(),
      outPort: shortPort.read(r, 1),
      outGroup: GROUP.ANY,
      flags: flags10.read(r, 1),
      match: spelled.match,
      instructions: readInstructions(r, 1),
    };
    return withSpelling(mod, spelled);
  },
  write(w, mod) {
    const adds = mod.command === 'add';
    if (mod.tableId !== 0 && (adds || mod.tableId !== TABLE.ALL)) {
      throw new UnsupportedError(1, `a flow-mod for table ${mod.tableId}`);
    }
    // An add ignores both filters, so nothing is lost with them.
    if (!adds) checkFilter10(mod);
    // A strict delete names a flow that the switch has reported, whatever protocols it has added to 1.0.
    writeFixedMatch(w, mod, mod.command === 'deleteStrict');
    w.u64(mod.cookie, 'cookie');
    command10.write(w, mod.command, 1, 'command');
    w.u16(mod.idleTimeout, 'idleTimeout');
    w.u16(mod.hardTimeout, 'hardTimeout');
    w.u16(mod.priority, 'priority');
    w.u32(mod.bufferId, 'bufferId');
    shortPort.write(w, mod.outPort, 1, 'outPort');
    flags10.write(w, mod.flags, 1, 'flags');
    writeInstructions(w, mod.instructions, 1);
  },
};

const flowMod13: Layout<FlowMod> = {
  read: (r) => ({
    type: 'flowMod',
    cookie: r.u64(),
    cookieMask: r.u64(),
    tableId: r.u8(),
    command: command13.read(r, 4),
    idleTimeout: r.u16(),
    hardTimeout: r.u16(),
    priority: r.u16(),
    bufferId: r.u32(),
    outPort: r.u32(),
    outGroup: r.u32(),
    flags: r.u32() >>> 16,
    match: readOxmMatch(r),
    instructions: readInstructions(r, 4),
  }),
  write(w, mod) {
    w.u64(mod.cookie, 'cookie');
    w.u64(mod.cookieMask, 'cookieMask');
    w.u8(mod.tableId, 'tableId');
    command13.write(w, mod.command, 4, 'command');
    w.u16(mod.idleTimeout, 'idleTimeout');
    w.u16(mod.hardTimeout, 'hardTimeout');
    w.u16(mod.priority, 'priority');
    w.u32(mod.bufferId, 'bufferId');
    w.u32(mod.outPort, 'outPort');
    w.u32(mod.outGroup, 'outGroup');
    if (mod.flags & FLOW_FLAG.EMERGENCY) throw new UnsupportedError(4, 'an emergency flow');
    w.u16(mod.flags, 'flags');
    w.u16(0);
    writeOxmMatch(w, mod.match);
    writeInstructions(w, mod.instructions, 4);
  },
};

export const flowMod: Layout<FlowMod> = byVersion(flowMod10, flowMod13);

export const flowStats: Layout<FlowStats> = {
  read(r, version) {
    const outer = r.enter('flow entry', r.u16(), 2);
    const tableId = r.u16() >>> 8;
    const spelled = version === 1 ? readFixedMatch(r) : undefined;
    const durationSec = r.u32();
    const durationNsec = r.u32();
    const priority = r.u16();
    const idleTimeout = r.u16();
    const hardTimeout = r.u16();
    const flags = r.u16();
    r.skip(4);
    const stats: FlowStats = {
      tableId,
      durationSec,
      durationNsec,
      priority,
      idleTimeout,
      hardTimeout,
      flags: version === 1 ? 0 : flags,
      cookie: r.u64(),
      packetCount: r.u64(),
      byteCount: r.u64(),
      match: spelled?.match ?? readOxmMatch(r),
      instructions: readInstructions(r, version),
    };
    r.leave('flow entry', outer);
    return spelled === undefined ? stats : withSpelling(stats, spelled);
  },
  write(w, stats, version) {
    const start = w.reserve(2);
    w.u8(stats.tableId, 'tableId');
    w.u8(0);
    if (version === 1) writeFixedMatch(w, stats, true);
    w.u32(stats.durationSec, 'durationSec');
    w.u32(stats.durationNsec, 'durationNsec');
    w.u16(stats.priority, 'priority');
    w.u16(stats.idleTimeout, 'idleTimeout');
    w.u16(stats.hardTimeout, 'hardTimeout');
    w.u16(version === 1 ? 0 : stats.flags, 'flags');
    w.u32(0);
    w.u64(stats.cookie, 'cookie');
    w.u64(stats.packetCount, 'packetCount');
    w.u64(stats.byteCount, 'byteCount');
    if (version === 4) writeOxmMatch(w, stats.match);
    writeInstructions(w, stats.instructions, version);
    w.setU16(start, w.length - start, 'flow entry length');
  },
};

const filterTail10 = struct({ tableId: u8, _: pad(1), outPort: shortPort });

export const flowFilter: Layout<FlowFilter> = byVersion<FlowFilter>(
  {
    read: (r) => ({
      ...readFixedMatch(r),
      ...filterTail10.read(r, 1),
      outGroup: GROUP.ANY,
      cookie: 0n,
      cookieMask: 0n,
    }),
    write(w, filter, version, field) {
      checkFilter10(filter);
      writeFixedMatch(w, filter);
      filterTail10.write(w, filter, version, field);
    },
  },
  struct({
    tableId: u8,
    _: pad(3),
    outPort: u32,
    outGroup: u32,
    __: pad(4),
    cookie: u64,
    cookieMask: u64,
    match: oxmMatch,
  }),
);

const removalHead = { cookie: u64, priority: u16, reason: nameOrByte(FLOW_REMOVED_REASONS) };
const removalTimes = { durationSec: u32, durationNsec: u32, idleTimeout: u16 };
const counters = { packetCount: u64, byteCount: u64 };
const removalTail10 = struct({ ...removalHead, _: pad(1), ...removalTimes, __: pad(2), ...counters });

export const flowRemoved: Layout<Omit<FlowRemoved, 'type'>> = byVersion<Omit<FlowRemoved, 'type'>>(
  {
    read: (r) => ({ ...readFixedMatch(r), ...removalTail10.read(r, 1), tableId: 0, hardTimeout: 0 }),
    write(w, removed, version, field) {
      writeFixedMatch(w, removed, true);
      removalTail10.write(w, removed, version, field);
    },
  },
  struct({ ...removalHead, tableId: u8, ...removalTimes, hardTimeout: u16, ...counters, match: oxmMatch }),
);
