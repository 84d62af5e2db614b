import type { Command } from 'commander';
import { createServices } from '../../core/services.js';
import { readSettings } from '../../core/settings/index.js';
import { type Check, checkSettings, checkSetup } from '../doctor/checks.js';
import { type ClientSetup, clientSetups } from '../doctor/clients.js';
import { EXIT } from '../output.js';
import { defineVerb, variablesFor } from '../verb.js';

export function configure(command: Command): void {
  defineVerb(command, {
    example: 'doctor --mainnet',
    forPeople: true,
    services: (flags) => createServices(readSettings(checkSettings(variablesFor(flags)).usable)),
    async run(context, flags) {
      const { checks: ofSettings, usable } = checkSettings(variablesFor(flags));
      const checks = [...ofSettings, ...(await checkSetup(context))];
      const clients = clientSetups(usable, context.settings);
      const healthy = checks.every(({ status }) => status !== 'fail');
      return {
        data: { healthy, checks, clients },
        text: [...checks.map(describeCheck), ...clients.map(describeSetup)].join('\n'),
        exitCode: healthy ? EXIT.ok : EXIT.failed,
      };
    },
  });
}

function describeCheck({ name, status, message, fix }: Check): string {
  return `${status.padEnd(8)}${name.padEnd(9)}${message}${fix ? `\n${' '.repeat(17)}${fix}` : ''}`;
}

function describeSetup({ client, place, settings }: ClientSetup): string {
  return `\n${client}, in ${place}:\n${typeof settings === 'string' ? settings : JSON.stringify(settings, null, 2)}`;
}
