import type { Lease } from './lease.ts';

/**
 * What this member states to the others of the calls it answers and the stored formats it reads. A member works beside
 * those of the version before and after its own. Version 1 stated nothing.
 */
export const MEMBER_PROTOCOL = 2;

/** Whether an election is for a device. Others, for network-wide applications, are not counted and never moved. */
export const isDevice = (name: string): boolean => !name.startsWith('application/');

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
  /** Its `MEMBER_PROTOCOL`. */
  protocol: number;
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
  /** False while this member is cut off from etcd, and once it has left. */
  readonly connected: boolean;
  /** Joins under the HTTP address that other members should use. */
  start(url: string): Promise<void>;
  /**
   * Stands for a device until the returned function is called, which gives up ownership without a call to `yield`.
   * The candidate soon hears `gain` or `yield`, and again at every change.
   */
  campaign(device: string, candidate: Candidate): () => void;
  /** Who owns the device, as far as this member knows. */
  owner(device: string): Member | undefined;
  /** By name, this one included. */
  members(): Member[];
  view(): ClusterView;
  /** Hands every device over and leaves. */
  stop(): Promise<void>;
}
