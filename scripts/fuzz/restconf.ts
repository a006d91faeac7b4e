import assert from 'node:assert/strict';
import { parseWantedState } from '@weir/http/wanted-state';
import {
  container,
  type Format,
  flowList,
  PackedFlow,
  parseUrlPath,
  qualifiedMember,
  RestconfError,
  readDocument,
  renderError,
  syntaxOf,
  validate,
  writeDocument,
} from '@weir/model';
import { CompileError, configCompiler } from '@weir/model/compile';
import { EncodeError, encodeBody, flowMod, UnsupportedError, type Version } from '@weir/openflow';
import type { Target } from './target.ts';

// What the JSON and the XML target share.

const NODES = qualifiedMember(parseUrlPath('nodes', 'rfc'));
type Entry = { kind: 'node' | 'table' | 'flow' | 'group' | 'meter'; table: number; document: string };

const VERSIONS: Version[] = [1, 4];
const REGISTER = { 'nx-reg': 'nxm-nx-reg1', start: 0, end: 15 };

function ordered(...entries: object[]): object[] {
  return entries.map((entry, order) => ({ order, ...entry }));
}

function withFlow(match: object, ...actions: object[]): object {
  const instruction = ordered({ 'apply-actions': { action: ordered(...actions) } });
  return { table: [{ id: 0, flow: [{ id: 'a<b', table_id: 0, match, instructions: { instruction } }] }] };
}

const OUTPUT = { 'output-action': { 'output-node-connector': 'openflow:1:2' } };
const BAND = { 'band-id': 0, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': 10 };
const LEARN_SPEC = { 'flow-mod-output-to-port': { 'flow-mod-num-bits': 16, 'src-field': 2, 'src-ofs': 0 } };

const NODE_SAMPLES = [
  withFlow({ 'in-port': '1', 'ipv4-source': '10.1.2.3/24', metadata: { metadata: '18446744073709551615' } }, OUTPUT),
  withFlow({ 'ipv6-source': '2001:db8::1/64', 'tcp-source-port': 80 }, { 'set-vlan-id-action': { 'vlan-id': 7 } }),
  withFlow(
    { 'ethernet-match': { 'ethernet-source': { address: '02:00:00:00:00:0A', mask: 'ff:00:00:00:00:00' } } },
    { 'set-field': { 'vlan-match': { 'vlan-id': { 'vlan-id': 9, 'vlan-id-present': true } } } },
  ),
  withFlow(
    {
      'extension-list': [
        { 'extension-key': 'nxm-nx-reg0-key', extension: { 'nxm-nx-reg': { reg: 'nxm-nx-reg0', value: 1 } } },
      ],
    },
    { 'nx-reg-move': { src: { 'of-in-port': [null] }, dst: REGISTER } },
    { 'nx-reg-load': { dst: REGISTER, value: 5 } },
  ),
  withFlow(
    {},
    { 'nx-learn': { 'table-id': 1, 'flow-mods': [LEARN_SPEC] } },
    { 'nx-conntrack': { 'ct-actions': [{ 'nx-action-nat': { flags: 1, 'ip-address-min': '10.0.0.1' } }] } },
  ),
  {
    group: [
      { 'group-id': 1, 'group-type': 'group-all', buckets: { bucket: [{ 'bucket-id': 0, action: ordered(OUTPUT) }] } },
    ],
  },
  { meter: [{ 'meter-id': 1, flags: 'meter-kbps', 'meter-band-headers': { 'meter-band-header': [BAND] } }] },
];

function write(nodes: unknown, format: Format): string {
  return writeDocument(syntaxOf(format, 'draft'), NODES, validate(NODES.shape, nodes, ''));
}

/** Valid config must compile or be refused by name. */
function compileAll(entries: Entry[]): void {
  for (const { kind, document, table } of entries) {
    for (const version of VERSIONS) {
      try {
        if (kind === 'group' || kind === 'meter') configCompiler[kind](document, version);
        if (kind !== 'flow') continue;
        for (const flow of configCompiler.flow(document, table, version)) encodeBody(flowMod('add', flow), version);
      } catch (error) {
        if (![CompileError, UnsupportedError, EncodeError].some((named) => error instanceof named)) throw error;
      }
    }
  }
}

/** A flow's text, written while it is read, must be what its plain values would serialize to. */
function checkDocuments(entries: Entry[]): void {
  for (const { document } of entries.filter(({ kind }) => kind === 'flow')) {
    assert.equal(JSON.stringify(validate(flowList, JSON.parse(document), '')), `[${document}]`);
  }
}

/** The `nodes` of a body, with every flow as plain values. */
async function readNodes(body: Uint8Array): Promise<unknown> {
  const tree = await readDocument(body, undefined, container({ [NODES.key]: NODES.shape }));
  const unpacked = (_key: string, value: unknown): unknown =>
    value instanceof PackedFlow ? JSON.parse(value.document) : value;
  return JSON.parse(JSON.stringify(tree, unpacked))[NODES.key];
}

/** Accepts a RESTCONF error that can itself be written out. */
export function isRestconfRefusal(error: unknown): boolean {
  return error instanceof RestconfError && error.status < 500 && renderError(error, 'xml').length > 0;
}

export function bodyTarget(format: Format, tokens: string[]): Target {
  return {
    seeds: () =>
      NODE_SAMPLES.map((node) =>
        Buffer.from(write({ node: [{ id: 'openflow:1', ...structuredClone(node) }] }, format)),
      ),
    tokens: [
      ...tokens,
      ' ',
      '\n',
      '__proto__',
      'constructor',
      '0x',
      '18446744073709551616',
      '-1',
      'flow-node-inventory:',
      'order',
    ],
    // What is accepted must come out of both encodings as it went in.
    async run(input): Promise<void> {
      const entries = [...(await parseWantedState(input, undefined)).values()].flat();
      checkDocuments(entries);
      compileAll(entries);
      const nodes = await readNodes(input);
      for (const other of ['json', 'xml'] as const) {
        const text = write(nodes, other);
        const again = await readNodes(Buffer.from(text)).catch((error) => assert.fail(error.message));
        assert.equal(write(again, other), text);
      }
    },
    isRefusal: isRestconfRefusal,
  };
}
