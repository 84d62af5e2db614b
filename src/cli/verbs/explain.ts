import type { Command } from 'commander';
import { type ExplainOptions, explainSubject, lookUp } from '../../core/analysis/explain/index.js';
import { INPUT_HELP, readInputArgument } from '../sources.js';
import { defineVerb } from '../verb.js';

export function configure(command: Command): void {
  command
    .argument('[input]', `${INPUT_HELP}; or an address or a coin`)
    .option('--approval-id <id>', 'describe only this rule')
    .option('--all', 'describe every rule and message, however many there are');
  defineVerb<ExplainOptions>(command, {
    example: 'explain vault.json',
    async run(context, options, input) {
      const found = lookUp(input);
      if (found) return { data: found, text: found.fullText };
      const { kind, messages, fullText } = await explainSubject(
        context,
        await readInputArgument(context, input),
        options,
      );
      return { data: { kind, messages, fullText }, text: fullText };
    },
  });
}
