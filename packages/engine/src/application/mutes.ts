/** For one application on one switch. Each costs every packet a comparison, so there are few. */
export const MAX_MUTES = 8;

interface Traffic {
  readonly inPort: number;
  readonly ethType: number;
}

/** A link of a chain, which every packet walks. That takes half the time that walking an array does. */
interface Mute extends Traffic {
  next: Mute | undefined;
}

/** The ports and Ethernet types of one device whose packets one application does not want for now. */
export class Mutes {
  #first: Mute | undefined = undefined;
  #count = 0;

  /** Returns the function that ends the mute. */
  add({ inPort, ethType }: Traffic): () => void {
    if (this.#count === MAX_MUTES) return () => {};
    const mute = { inPort, ethType, next: this.#first };
    this.#first = mute;
    this.#count++;
    return () => {
      this.#first = this.#without(mute, this.#first);
    };
  }

  covers({ inPort, ethType }: Traffic): boolean {
    for (let mute = this.#first; mute !== undefined; mute = mute.next) {
      if (mute.inPort === inPort && mute.ethType === ethType) return true;
    }
    return false;
  }

  #without(ended: Mute, chain: Mute | undefined): Mute | undefined {
    if (chain === ended) {
      this.#count--;
      return ended.next;
    }
    if (chain !== undefined) chain.next = this.#without(ended, chain.next);
    return chain;
  }
}
