/** An OpenFlow error by its 1.3 names, such as `FLOW_MOD_FAILED` and `TABLE_FULL`. */
export type ErrorName = readonly [type: string, code: string];

/** Thrown by the switch's tables; a controller gets it as an error message. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly type: string;
  readonly code: string;

  constructor(type: string, code: string) {
    super(`${type} ${code}`);
    this.type = type;
    this.code = code;
  }
}
