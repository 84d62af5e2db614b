import type { Command } from 'commander';
import { previewSubject } from '../../core/analysis/preview/index.js';
import { shareSubject } from '../../core/analysis/preview/share.js';
import type { Context } from '../../core/context.js';
import { assertWritable } from '../../tools/run-tool.js';
import { INPUT_HELP, readInputArgument } from '../sources.js';
import { type CommonFlags, defineVerb } from '../verb.js';

interface PreviewFlags {
  readonly share?: boolean;
}

export function configure(command: Command): void {
  command
    .argument('[input]', INPUT_HELP)
    .option(
      '--share',
      'upload it, for a link that lets anyone read and sign it; the default with a flag for a real network',
    )
    .option('--no-share', 'make a local page, whatever the other flags')
    .option('--frontend-url <site>', 'the site of the shared link; implies --share');
  defineVerb<PreviewFlags>(command, {
    example: 'preview vault.json',
    async run(context, flags, input) {
      const subject = await readInputArgument(context, input);
      if (flags.share ?? (subject.kind !== 'collection' && impliesSharing(flags, context))) {
        assertWritable(context, 'Sharing a preview');
        const shared = await shareSubject(context, subject);
        return { data: shared, text: `${shared.url}\n${shared.allows}` };
      }
      const { fileUrl: url, summary, verdict } = await previewSubject(context, subject);
      return { data: { url, expiresIn: null, summary, verdict }, text: `${summary}\nOpen ${url}` };
    },
  });
}

/** Only flags count: a network that is merely configured never publishes anything. */
function impliesSharing(
  { frontendUrl, network, mainnet, testnet, local }: CommonFlags,
  { settings }: Context,
): boolean {
  return Boolean(frontendUrl || ((network || mainnet || testnet || local) && settings.network !== 'sandbox'));
}
