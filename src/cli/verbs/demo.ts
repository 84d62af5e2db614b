import type { Command } from 'commander';
import { createServices } from '../../core/services.js';
import { readSettings } from '../../core/settings/index.js';
import { type DemoStep, runDemo } from '../demo.js';
import { defineVerb } from '../verb.js';

export function configure(command: Command): void {
  defineVerb(command, {
    example: 'demo',
    forPeople: true,
    // The demo is always in a sandbox of its own, whatever the settings and flags say.
    services: () => createServices(readSettings({})),
    async run({ progress }) {
      const steps: DemoStep[] = [];
      progress('An MCP client drives Badgesmith in a throwaway sandbox. All of this is play money.\n');
      await runDemo(process.argv[1] as string, (step) =>
        progress(`${steps.push(step)}. ${step.step}\n   ${step.result}`),
      );
      return { data: { steps }, text: '\nTo connect your own client, run: badgesmith doctor' };
    },
  });
}
