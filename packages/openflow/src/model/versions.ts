import { FLOW_FLAG, type Version } from './constants.ts';

/** What one version of OpenFlow can do. Code outside the codec asks this, and never compares version numbers. */
export interface VersionTraits {
  /** HELLO can list the versions that its sender speaks. */
  helloBitmap: boolean;
  roles: boolean;
  groups: boolean;
  meters: boolean;
  /** The ONF's bundle extension is defined for it. */
  bundles: boolean;
  /** A flow-mod names its table and holds instructions. Otherwise the switch picks the table, and there are only actions. */
  pipeline: boolean;
  /** An unmatched packet is dropped unless a table-miss flow takes it. Otherwise it goes to the controller. */
  tableMissFlow: boolean;
  /** A delete or a flow dump can select by cookie. */
  cookieFilter: boolean;
  /** Matches are lists of OXM fields, and set-field changes them. Otherwise there is a fixed match and an action per field. */
  oxm: boolean;
  /** A VLAN tag is added by an action of its own. Otherwise setting the id of an untagged frame adds one. */
  pushVlan: boolean;
  /** Ports come in a multipart reply. Otherwise they are part of the features reply. */
  portDump: boolean;
  /** A port states its speeds, and whether it is live. */
  portSpeeds: boolean;
  /** The size of a port number on the wire. */
  portBytes: 2 | 4;
  /** The flags that a flow-mod can carry. */
  flowFlags: number;
  /** The flags that a flow dump reports. */
  listedFlowFlags: number;
}

const { SEND_FLOW_REM, CHECK_OVERLAP, NO_PKT_COUNTS, NO_BYT_COUNTS } = FLOW_FLAG;

export const TRAITS: Readonly<Record<Version, Readonly<VersionTraits>>> = {
  1: {
    helloBitmap: false,
    roles: false,
    groups: false,
    meters: false,
    bundles: false,
    pipeline: false,
    tableMissFlow: false,
    cookieFilter: false,
    oxm: false,
    pushVlan: false,
    portDump: false,
    portSpeeds: false,
    portBytes: 2,
    flowFlags: SEND_FLOW_REM | CHECK_OVERLAP,
    listedFlowFlags: 0,
  },
  4: {
    helloBitmap: true,
    roles: true,
    groups: true,
    meters: true,
    bundles: true,
    pipeline: true,
    tableMissFlow: true,
    cookieFilter: true,
    oxm: true,
    pushVlan: true,
    portDump: true,
    portSpeeds: true,
    portBytes: 4,
    flowFlags: 0xffff,
    listedFlowFlags: SEND_FLOW_REM | NO_PKT_COUNTS | NO_BYT_COUNTS,
  },
};

/** Every version that the codec speaks, oldest first. */
export const VERSIONS: readonly Version[] = Object.keys(TRAITS).map(Number) as Version[];

export function isVersion(wireNumber: number): wireNumber is Version {
  return wireNumber in TRAITS;
}

/** The newest version that is not above this wire number, or else the oldest. */
export function versionUpTo(wireNumber: number): Version {
  return VERSIONS.findLast((version) => version <= wireNumber) ?? VERSIONS[0];
}
