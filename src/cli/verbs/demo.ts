import type { Command } from 'commander';
import { BadgesmithError } from '../../core/errors.js';
import { type DemoStep, runDemo } from '../demo.js';
import { EXIT, type OutputFlags, printEnvelope, say } from '../output.js';
import { withExample, withOutputFlags } from '../verb.js';

export function configure(command: Command): void {
  withOutputFlags(withExample(command, 'demo')).action(async (flags: OutputFlags) => {
    const steps: DemoStep[] = [];
    const common = { network: 'sandbox', warnings: [] };
    say(flags, 'An MCP client drives Badgesmith in a throwaway sandbox. All of this is play money.\n');
    try {
      await runDemo(process.argv[1] as string, (step) => {
        say(flags, `${steps.push(step)}. ${step.step}\n   ${step.result}`);
      });
      // A person at a terminal has just read it all.
      if (process.stdout.isTTY && !flags.outputFile && !flags.quiet) return;
      printEnvelope(flags, { ok: true, ...common, data: { steps }, error: null });
    } catch (error) {
      if (!(error instanceof BadgesmithError)) throw error;
      printEnvelope(flags, {
        ok: false,
        ...common,
        data: null,
        error: { code: error.code, message: error.message, hint: error.hint },
      });
      process.exitCode = EXIT.failed;
    }
  });
}
