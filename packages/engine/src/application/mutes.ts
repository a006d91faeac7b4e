import type { PacketReceived } from './packet-received.ts';

/** For one application on one switch. Each costs every packet a comparison, so there are few. */
export const MAX_MUTES = 8;

interface Mute {
  readonly inPort: number;
  readonly ethType: number;
}

/** The ports and Ethernet types of one device whose packets one application does not want for now. */
export class Mutes {
  #mutes: Mute[] = [];

  /** Returns the function that ends the mute. */
  add({ inPort, ethType }: PacketReceived): () => void {
    const mute = { inPort, ethType };
    if (this.#mutes.length < MAX_MUTES) this.#mutes.push(mute);
    return () => {
      this.#mutes = this.#mutes.filter((other) => other !== mute);
    };
  }

  covers(packet: PacketReceived): boolean {
    const mutes = this.#mutes;
    for (let i = 0; i < mutes.length; i++) {
      if (mutes[i].inPort === packet.inPort && mutes[i].ethType === packet.ethType) return true;
    }
    return false;
  }
}
