import { setImmediate as nextTurn } from 'node:timers/promises';

export const CHARACTERS_PER_TURN = 256 * 1024;

/** Lets other requests have their turn while a long text is read. */
export class Pace {
  #next = CHARACTERS_PER_TURN;

  /** A promise to wait for when reading has come far enough since the last pause. */
  pauseAt(position: number): Promise<void> | undefined {
    if (position < this.#next) return undefined;
    this.#next = position + CHARACTERS_PER_TURN;
    return nextTurn();
  }
}
