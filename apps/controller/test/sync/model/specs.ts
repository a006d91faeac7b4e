// The entries that the generator writes: as plain records, as OpenDaylight's bodies, and as lines to compare.
import { toGroup, toPort } from '../stage.ts';
import { APPLICATION_FLOW } from './application.ts';

/** No switch in these tests takes an output to this port. */
export const REFUSED_PORT = 65_280;
export const TABLE_MISS = { priority: 0, cookie: 10, match: '' };
/** The flow with the id `fN` has the cookie 100 N or 100 N + 1, so every flow on a switch shows whose it is. */
export const ownerOf = ({ cookie }) => (cookie >= 100 && cookie < 1000 ? `f${Math.floor(cookie / 100)}` : undefined);
export const isApplications = ({ cookie }) => cookie === TABLE_MISS.cookie || cookie === APPLICATION_FLOW.cookie;

const ordered = (list) => list.map((element, order) => ({ order, ...element }));
const ethType = (type) => ({ 'ethernet-match': { 'ethernet-type': { type } } });

/** From a match in ovs-ofctl notation. */
function matchBody(text) {
  if (text === '') return {};
  if (text === 'ipv6') return ethType(0x86dd);
  if (text.startsWith('in_port=')) return { 'in-port': text.slice('in_port='.length) };
  const address = text.slice(text.indexOf('=') + 1);
  const destination = { 'ipv4-destination': address.includes('/') ? address : `${address}/32` };
  return text.startsWith('ip,') ? { ...ethType(0x800), ...destination } : destination;
}

export function flowBody({ id, table, priority, match, cookie, idle, hard, out, group, meter, overlap }) {
  const steps = [{ 'apply-actions': { action: ordered([group ? toGroup(group) : toPort(out)]) } }];
  if (meter) steps.unshift({ meter: { 'meter-id': meter } });
  return {
    ...{ id, table_id: table, priority, cookie, 'idle-timeout': idle, 'hard-timeout': hard },
    ...(overlap && { flags: 'CHECK_OVERLAP' }),
    match: matchBody(match),
    instructions: { instruction: ordered(steps) },
  };
}

export function groupBody({ id, out, child, emptyBucket }) {
  const actions = [[toPort(out)], ...(child ? [[toGroup(child)]] : []), ...(emptyBucket ? [[]] : [])];
  const bucket = actions.map((action, n) => ({
    'bucket-id': n,
    ...(action.length > 0 && { action: ordered(action) }),
  }));
  return { 'group-id': Number(id), 'group-type': 'group-all', buckets: { bucket } };
}

/** Whether merging one version over the other gives exactly the new one. */
export function isMergeable(old, spec) {
  const shape = ({ match, group, meter, overlap }) =>
    `${match.replace(/[\d./]+$/, '')} ${!!group} ${!!meter} ${overlap}`;
  return old === undefined || shape(old) === shape(spec);
}

export const identityOf = ({ table, priority, match }) => `table=${table},priority=${priority},${match}`;

export function actionsOf({ out, group, meter }) {
  return `${meter ? `meter:${meter},` : ''}${group ? `group:${group}` : `output:${out}`}`;
}

/** One line for a spec, or for a flow that a switch lists. */
export function lineOf(flow) {
  const { cookie, idle, hard, actions = actionsOf(flow) } = flow;
  return `${identityOf(flow)} cookie=${cookie} idle=${idle} hard=${hard} actions=${actions}`;
}

export const groupLine = ({ out, child }) => [`output:${out}`, ...(child ? [`group:${child}`] : [])].join();
