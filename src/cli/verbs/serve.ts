import type { Command } from 'commander';
import { serveOnStdio } from '../../transports/stdio.js';
import { servicesFor, withExample, withNetworkFlags } from '../verb.js';

export function configure(command: Command): void {
  withExample(withNetworkFlags(command), 'serve').action(() => serveOnStdio(servicesFor(command.opts())));
}
