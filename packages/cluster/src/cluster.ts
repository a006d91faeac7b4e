import type { Lease } from './lease.ts';

/** A device's connection to this member, standing for election. Calls alternate and never overlap. */
export interface Candidate {
  /** `term` is at least 1, and greater than that of every earlier owner of the device. */
  gain(term: bigint): void;
  /** Another member owns the device, or nobody can for now. Ownership is released once this has resolved. */
  yield(): Promise<void>;
}

export interface Member {
  name: string;
  /** Where other members reach its HTTP server. */
  url: string;
  /** How many devices it owns. */
  devices: number;
}

export interface ClusterView {
  mode: 'single' | 'etcd';
  self: string;
  /** False while this member is cut off from etcd. */
  connected: boolean;
  members: Member[];
  /** Device id to member name. */
  owners: Record<string, string>;
}

/** Decides which member owns each device. */
export interface Cluster {
  readonly lease: Lease;
  /** Joins under the HTTP address that other members should use. */
  start(url: string): Promise<void>;
  /**
   * Stands for a device until the returned function is called, which gives up ownership without a call to `yield`.
   * The candidate soon hears `gain` or `yield`, and again at every change.
   */
  campaign(device: string, candidate: Candidate): () => void;
  /** Who owns the device, as far as this member knows. */
  owner(device: string): Member | undefined;
  view(): ClusterView;
  /** Hands every device over and leaves. */
  stop(): Promise<void>;
}
