import type { Action, ActionType } from '../model/actions.ts';
import { EXPERIMENTER, type Version } from '../model/constants.ts';
import type { ActionContext } from '../text/context.ts';
import { type Item, noValue, type Span } from '../text/span.ts';
import { empty, type Layout } from '../wire/layout.ts';

export type ActionOf<Type extends ActionType> = Extract<Action, { type: Type }>;

type Untyped<Union> = Union extends unknown ? Omit<Union, 'type'> : never;

/** The layout of an action's members. It follows the type and length, or the subtype, and is padded to 8 bytes. */
export type Body<Type extends ActionType> = Layout<Untyped<ActionOf<Type>>>;

/** One way in which an action lies on the wire. */
export interface Encoding<Type extends ActionType = ActionType> {
  /** The action's type number, or with `experimenter` its subtype, by version. A version without one lacks the form. */
  codes: Partial<Record<Version, number>>;
  experimenter?: number;
  body: Body<Type>;
  /** A version in which switches list this form with stray padding. It is understood there all the same. */
  paddedWronglyIn?: Version;
  /** The encoder takes the first form whose condition holds. */
  when?(action: ActionOf<Type>): boolean;
}

/** Reads the argument of one word. `item` is the word with all that follows it. */
export type ReadAction = (argument: Span, context: ActionContext, item: Item) => Action | Action[];

/** All that the codec and the notation know about one type of action. */
export interface ActionRow<Type extends ActionType = ActionType> {
  wire: Encoding<Type>[];
  /** `list` prints the actions inside an action. */
  print(action: ActionOf<Type>, list: (actions: Action[]) => string): string;
  /** The words of notation for the action. Some give other actions on one version, as they do in ovs-ofctl. */
  read: Record<string, ReadAction>;
}

export type ActionRows<Types extends ActionType> = { [Type in Types]: ActionRow<Type> };

export function nicira<Type extends ActionType>(
  subtype: number,
  body: NoInfer<Body<Type>>,
  when?: (action: ActionOf<NoInfer<Type>>) => boolean,
): Encoding<Type> {
  return { codes: { 1: subtype, 4: subtype }, experimenter: EXPERIMENTER.NICIRA, body, when };
}

/** A layout that also gives the decoded action some fixed members. */
export function marked<Value, const Marks extends object>(body: Layout<Value>, marks: Marks): Layout<Value & Marks> {
  return { read: (reader, version) => ({ ...body.read(reader, version), ...marks }), write: body.write };
}

/** The row of an action that is one word and has no members. */
export function bare<Type extends ActionType>(
  type: Type,
  words: string[],
  wire: Omit<Encoding, 'body' | 'when'>,
): ActionRow<Type> {
  const reader = (word: string): [string, ReadAction] => [
    word,
    (value) => noValue(value, word) && ({ type } as Action),
  ];
  return {
    wire: [{ ...wire, body: empty as Body<Type> }],
    print: () => words[0],
    read: Object.fromEntries(words.map(reader)),
  };
}

export function bareNicira<Type extends ActionType>(type: Type, word: string, subtype: number): ActionRow<Type> {
  return bare(type, [word], { codes: { 1: subtype, 4: subtype }, experimenter: EXPERIMENTER.NICIRA });
}
