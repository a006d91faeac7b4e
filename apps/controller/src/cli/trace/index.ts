import { type Command, Option } from 'commander';
import { DEVICE_HELP } from '../arguments.ts';
import { clientCommand, guarded } from '../command.ts';

const TRACE_HELP = `
A host is an IP address, a MAC address, or a port such as s1-eth1 or s1:1. No packet is sent.
The exit status is 1 unless the traffic is delivered.

Examples:
  weir trace 10.0.0.1 10.0.0.3
  weir trace s1-eth1 10.0.0.3 tcp,tp_dst=80
  weir trace s1 in_port=1,udp,nw_dst=10.0.0.3`;

const CHECK_HELP = `
Errors are loop, black-hole, overlap and absent-port. Warnings are down-port, never-matches, empty-table and
unreadable. Notes are blocked and unknown. The exit status is 1 if there is a finding as severe as --fail-on.`;

export function assumeOption(): Option {
  const help = 'ct=est,rpl, normal=drop, controller=learning, tunnel=s1:5,s2:5 or patch=s1:4,s2:4; may be repeated';
  return new Option('--assume <assumption>', help).argParser((text, earlier?: string) =>
    `${earlier ?? ''} ${text}`.trim(),
  );
}

export function effectOption(): Option {
  return new Option('--effect', 'with the plan, show which pairs of known hosts would gain or lose each other');
}

export function addTraceCommands(program: Command): void {
  clientCommand(program, 'trace', 'follow a ping between two hosts, or one packet, through the tables of the switches')
    .usage('[options] <from> <to> [match]\n       weir trace [options] <switch> <packet>')
    .argument('<from>', 'the sending host, or the switch that the packet comes to')
    .argument('<to>', 'the host that it pings, or the packet in ovs-ofctl notation')
    .argument('[match...]', 'fields in place of those of a ping, such as tcp,tp_dst=80')
    .option('--no-arp', "the hosts know each other's MAC addresses already")
    .addOption(assumeOption())
    .addHelpText('after', TRACE_HELP)
    .action(guarded(async (from, to, rest, options) => (await import('./trace.ts')).trace(from, to, rest, options)));

  clientCommand(program, 'check', 'find flows that cannot work, and loops and black holes between known hosts')
    .argument('[devices...]', `${DEVICE_HELP}; by default all that are connected`)
    .addOption(
      new Option('--fail-on <severity>', 'the mildest finding that fails')
        .choices(['error', 'warning', 'note'])
        .default('warning'),
    )
    .option('--ignore <kinds>', 'kinds of finding to leave out, separated by commas')
    .option('--match <fields>', 'try this traffic between hosts in place of ping, such as tcp,tp_dst=80')
    .option('--no-arp', "the hosts know each other's MAC addresses already")
    .option('--no-hosts', 'check only the tables')
    .addOption(assumeOption())
    .addHelpText('after', CHECK_HELP)
    .action(guarded(async (ids, options) => (await import('./check.ts')).check(ids, options)));
}
