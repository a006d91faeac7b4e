import {
  type GroupFeatures,
  type MeterFeatures,
  type MultipartReplyOf,
  type Port,
  type SwitchDescription,
  type SwitchFeatures,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { within } from '@weir/threads';
import type { Requests } from '../requests/types.ts';

/** Once the last question is answered, earlier ones that the switch skipped get this much longer. */
const STRAGGLER_MS = 1000;

/** What a switch says about itself after the handshake. */
export interface Survey {
  ports: Port[];
  description?: SwitchDescription;
  groupFeatures?: GroupFeatures;
  meterFeatures?: MeterFeatures;
  tableFeatures?: Uint8Array;
  gaps: string[];
}

type Asked = 'description' | 'groupFeatures' | 'meterFeatures' | 'portDescription';

/** Asks everything at once. It never fails: what the switch refuses or ignores becomes a gap. */
export async function surveySwitch(
  requests: Requests,
  version: Version,
  features: SwitchFeatures,
  withTableFeatures: boolean,
): Promise<Survey> {
  const found: Omit<Survey, 'gaps'> = { ports: features.ports };
  const gaps = new Map<string, string>();
  const answers: Promise<void>[] = [];

  const expect = (topic: string, answer: Promise<unknown>): void => {
    gaps.set(topic, 'the switch did not answer');
    answers.push(
      answer.then(
        () => void gaps.delete(topic),
        (error: Error) => void gaps.set(topic, error.message),
      ),
    );
  };
  const ask = async <Kind extends Asked>(
    kind: Kind,
  ): Promise<Omit<MultipartReplyOf<Kind>, 'type' | 'kind' | 'more'>> => {
    const reply = await requests.request({ type: 'multipartRequest', kind: kind as Asked });
    const { type, kind: answered, more, version: _, xid, ...body } = reply as typeof reply & MultipartReplyOf<Asked>;
    if (answered !== kind) throw new Error(`the switch answered with ${answered} instead`);
    return body as never;
  };
  const keep =
    <Key extends keyof typeof found>(key: Key) =>
    (value: (typeof found)[Key]): void => {
      found[key] = value;
    };

  expect('barriers', requests.request({ type: 'barrierRequest' }));
  expect('description', ask('description').then(keep('description')));
  const traits = TRAITS[version];
  if (traits.meters) expect('meter features', ask('meterFeatures').then(keep('meterFeatures')));
  if (traits.groups) expect('group features', ask('groupFeatures').then(keep('groupFeatures')));
  if (traits.portDump) {
    if (withTableFeatures) {
      const dump = requests.dump({ type: 'multipartRequest', kind: 'tableFeatures', entries: [] });
      expect('table features', dump.then(keep('tableFeatures')));
    }
    const ports = ask('portDescription').then(({ entries }) => entries);
    expect('ports', ports.then(keep('ports')));
  }
  await answers.at(-1);
  if (gaps.size > 0) await within(STRAGGLER_MS, Promise.all(answers), undefined);
  return { ...found, gaps: [...gaps].map(([topic, cause]) => `${topic}: ${cause}`) };
}
