import type { Command } from 'commander';
import { DEVICE_HELP, wholeNumber } from '../arguments.ts';
import { clientCommand, guarded } from '../command.ts';

const EVENTS_HELP = `
Types:
  device   device-added, device-changed, device-removed
  port     port-changed, port-status
  link     link-added, link-removed
  host     host-added, host-moved, host-changed, host-removed
  packet   packet-received; only on request
  all      these, and tree-changed, config-changed, flow-removed, switch-error, experimenter, statistics`;

export function addNetworkCommands(program: Command): void {
  clientCommand(program, 'hosts', 'list the hosts that host-tracker has seen')
    .argument('[device]', `only those attached to this switch: ${DEVICE_HELP}`)
    .option('--address <address>', 'only the host with this MAC, IPv4 or IPv6 address')
    .action(guarded(async (device, options) => (await import('./listings.ts')).hosts(device, options)));
  clientCommand(program, 'links', 'list the links between switches, and the ports that are blocked')
    .argument('[device]', `only those of this switch: ${DEVICE_HELP}`)
    .action(guarded(async (device, options) => (await import('./listings.ts')).links(device, options)));
  clientCommand(program, 'events', 'print events as they happen, decoded')
    .argument('[devices...]', `only those of these switches: ${DEVICE_HELP}`)
    .option('--type <types>', 'only these types, separated by commas', (text, earlier?: string) =>
      earlier ? `${earlier},${text}` : text,
    )
    .option('--search <text>', 'only those whose decoded line holds this text, in any case')
    .option('--count <number>', 'stop after this many', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .addHelpText('after', EVENTS_HELP)
    .action(guarded(async (devices, options) => (await import('./events.ts')).events(devices, options)));
}
