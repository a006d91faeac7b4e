import type { MessagePort } from 'node:worker_threads';
import type { Lease } from '@weir/cluster';
import { decodeAt, type MessageOf } from '@weir/openflow';
import type { DeviceFacts } from '../application/base-device.ts';
import { Publisher, type PublisherParts } from '../application/publisher.ts';
import { DEVICE_METHODS, type DeviceControl } from '../control/device-control.ts';
import { typeAt, typeIndex } from '../counters/message-types.ts';
import { PortTable } from '../device/ports.ts';
import { DeviceError } from '../errors.ts';
import type { EngineSettings } from '../settings.ts';
import { forEachMessage, Pipe } from './pipe.ts';
import type { Command, Report } from './protocol.ts';
import { RemoteDevice } from './remote-device.ts';

const PORT_STATUS = typeIndex('portStatus');

/** One worker's word that it has a switch. */
interface Offer {
  facts: DeviceFacts;
  ports: PortTable;
  pipe: Pipe<Command, Report>;
  number: number;
  /** Set for the newest offer of each switch, which is the one that the application sees. */
  active: { device: RemoteDevice; publisher: Publisher } | undefined;
}

interface SwitchesParts extends PublisherParts {
  readonly settings: Pick<EngineSettings, 'maxOpenRequests'>;
  readonly lease: Lease;
}

/** The switches of a network-scope application, as the workers of all members report them. */
export class Switches {
  readonly #parts: SwitchesParts;
  readonly #pipes = new Set<Pipe<Command, Report>>();
  /** By device id, oldest first. A switch that moves has two for a moment, since each worker has a pipe of its own. */
  readonly #offers = new Map<string, Offer[]>();

  constructor(parts: SwitchesParts) {
    this.#parts = parts;
  }

  /** Serves a worker until the port closes. */
  attach(port: MessagePort): void {
    const offers = new Map<number, Offer>();
    const pipe: Pipe<Command, Report> = new Pipe(port, {
      mayWrite: () => this.#parts.lease.held,
      receive: (report, bytes) => {
        if (report.type === 'connected') {
          const ports = new PortTable();
          ports.list([...report.facts.ports.values()]);
          const offer = {
            facts: { ...report.facts, ports: ports.ports },
            ports,
            pipe,
            number: report.device,
            active: undefined,
          };
          offers.set(report.device, offer);
          return this.#add(offer);
        }
        const offer = offers.get(report.device) as Offer;
        if (report.type === 'disconnected') offers.delete(report.device);
        return this.#receive(offer, report, bytes);
      },
      closed: () => {
        this.#pipes.delete(pipe);
        for (const offer of offers.values()) this.#remove(offer);
      },
    });
    this.#pipes.add(pipe);
    pipe.send({ type: 'listen', ethTypes: this.#ethTypes() });
  }

  /** Tells the workers which packets the application now listens to. */
  updateListening(): void {
    for (const pipe of this.#pipes) pipe.send({ type: 'listen', ethTypes: this.#ethTypes() });
  }

  remote(id: string): DeviceControl {
    const invoke = async (method: keyof DeviceControl, args: unknown[]): Promise<unknown> => {
      const device = this.#offers.get(id)?.at(-1)?.active?.device;
      if (device === undefined) throw new DeviceError('not-connected', `${id} is not connected`);
      return await device.control(method, args);
    };
    return Object.fromEntries(
      DEVICE_METHODS.map((method) => [method, (...args: unknown[]) => invoke(method, args)]),
    ) as never;
  }

  flush(): void {
    for (const pipe of this.#pipes) pipe.flush();
  }

  #ethTypes(): number[] {
    const { topics, translators } = this.#parts.applications;
    const types = topics.listeners('packet-received').map(({ ethType }) => ethType);
    return translators.translatesPackets || types.includes(-1) ? [-1] : types;
  }

  #receive(offer: Offer, report: Report, given: Buffer): unknown {
    if (report.type === 'disconnected') return this.#remove(offer);
    if (report.type === 'event') return offer.active?.publisher.announce(report.name, report.fields as never);
    // A packet that waits pins its buffer, and the parcel's holds other switches' messages too.
    const bytes = Buffer.allocUnsafeSlow(given.length);
    bytes.set(given);
    forEachMessage(bytes, (offset, length) => {
      const type = typeAt(bytes, offset);
      if (type === PORT_STATUS) notePortStatus(offer.ports, bytes, offset);
      if (offer.active === undefined) this.#parts.counters.drop('disconnected');
      else offer.active.publisher.publish(type, bytes, offset, length);
    });
    if (report.type !== 'intercept') return undefined;
    if (offer.active === undefined) return true;
    const interception = offer.active.publisher.takeInterception();
    return interception?.decided ?? interception?.stopped ?? false;
  }

  #add(offer: Offer): void {
    const offers = this.#offers.getOrInsertComputed(offer.facts.id, () => []);
    this.#deactivate(offers.at(-1));
    offers.push(offer);
    this.#activate(offer);
  }

  #remove(offer: Offer): void {
    const { id } = offer.facts;
    const others = (this.#offers.get(id) ?? []).filter((other) => other !== offer);
    if (others.length > 0) this.#offers.set(id, others);
    else this.#offers.delete(id);
    this.#deactivate(offer);
    this.#activate(others.at(-1));
  }

  #activate(offer: Offer | undefined): void {
    if (offer === undefined || offer.active !== undefined) return;
    const device = new RemoteDevice(offer.facts, offer.pipe, offer.number, this.#parts.settings.maxOpenRequests);
    // The switch's worker has logged a malformed message already.
    offer.active = { device, publisher: new Publisher(device, this.#parts, () => {}) };
    offer.active.publisher.open();
  }

  #deactivate(offer: Offer | undefined): void {
    const publisher = offer?.active?.publisher;
    if (offer !== undefined) offer.active = undefined;
    publisher?.close('disconnected');
  }
}

function notePortStatus(ports: PortTable, bytes: Buffer, offset: number): void {
  try {
    ports.report(decodeAt(bytes, offset) as MessageOf<'portStatus'>);
  } catch {
    // Its translator meets the same fault, and counts it.
  }
}
