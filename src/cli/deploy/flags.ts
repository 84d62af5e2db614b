/** The flags that choose a signer and tell it how to work. `deploy` and `build` share them. */
import { type Command, Option } from 'commander';
import { z } from 'zod';
import * as field from '../../core/arguments/fields.js';
import { readArguments } from '../../core/arguments/read-arguments.js';
import { DEFAULT_INDEXER_WAIT_MS, type SignerName, SignerOptions } from '../../core/deploy/options.js';
import { invalidInput } from '../../core/errors.js';
import type { JsonObject } from '../../core/text/json.js';

const FLAGS: Readonly<Record<string, readonly (readonly [flags: string, help: string])[]>> = {
  'Signer (default: the configured key):': [
    ['--burner', 'a throwaway key that creates one collection; needs --manager'],
    ['--browser', 'a wallet in the browser'],
    ['--with-keyring', 'a key of bitbadgeschaind; needs --from'],
    ['--gen-payload', 'print what an outside wallet must sign'],
    ['--signer <name>', 'the same by name: key, burner, browser, keyring or payload'],
    ['--from <signer>', "the keyring key's name, or the address that signs the payload"],
  ],
  'Deployment:': [
    ['--manager <address>', 'the manager of a new collection'],
    ['--dry-run', 'simulate only: no wallet, no faucet, nothing written'],
    ['--acknowledge <codes>', 'the critical findings that you accept, separated by commas'],
    ['--idempotency-key <key>', 'a new key repeats an identical action'],
    ['--wait-for-indexer [ms]', 'wait until the hosted API shows the result (30000)'],
    ['--fee <amount>', 'in base units; 0 or none to have it worked out'],
    ['--fee-denom <denom>', "the fee's denom (the node's own)"],
    ['--gas <limit>', 'the gas limit (simulated, plus 30%)'],
  ],
  'With --burner:': [
    ['--fund <faucet|manual>', 'how it gets its gas (faucet; manual on mainnet)'],
    ['--new', 'make a new burner'],
    ['--reuse <address|file>', 'use a saved burner'],
    ['--non-interactive', 'ask nothing, and pause when funding is slow'],
    ['--poll-timeout <seconds>', 'how long to wait for funding (60)'],
  ],
  'With --browser:': [
    ['--sign-only', 'get the signed transaction, and do not send it'],
    ['--expected-address <address>', 'the wallet that must sign (the creator)'],
    ['--no-open', 'print the link, and do not open it'],
    ['--port <port>', 'the loopback port for the answer (any free one)'],
    ['--timeout <seconds>', 'how long to wait for the wallet (300)'],
    ['--frontend-url <url>', "the site with the signing page (the network's own)"],
  ],
  'With --with-keyring:': [
    ['--exec', 'run the command, and do not just print it'],
    ['--binary <path>', 'the program (bitbadgeschaind)'],
    ['--keyring-backend <name>', 'its keyring backend (os)'],
    ['--keyring-home <folder>', 'its home folder'],
  ],
  'With --gen-payload:': [
    ['--with-evm-tx', 'add the call to the EVM precompile'],
    ['--no-fetch', 'ask no node; needs the three flags below'],
    ['--account-number <number>', "the signer's account number"],
    ['--sequence <number>', "the signer's next sequence"],
    ['--public-key <key>', "the signer's public key, in base64 or hex"],
  ],
};

const SIGNER_FLAGS = { burner: 'burner', browser: 'browser', withKeyring: 'keyring', genPayload: 'payload' } as const;

const DeployFlags = SignerOptions.extend({
  dryRun: z.boolean().optional(),
  acknowledge: z.array(z.string()).optional(),
  idempotencyKey: field.idempotencyKey.optional(),
  waitForIndexer: z.int().min(0).optional(),
  pollTimeout: z.number().min(0).optional(),
  nonInteractive: z.boolean().optional(),
  open: z.boolean().optional(),
});
export type DeployFlags = z.output<typeof DeployFlags>;

/**
 * Adds the flags that the command does not have yet, as a template may have a `--from` of its own.
 * The result reads them, on top of what the caller has worked out.
 */
export function addDeployFlags(
  command: Command,
  headings = Object.keys(FLAGS),
): (flags: object, given?: JsonObject) => DeployFlags {
  const names: string[] = [];
  for (const heading of headings) {
    for (const option of (FLAGS[heading] ?? []).map(([syntax, help]) => new Option(syntax, help).helpGroup(heading))) {
      if (command.options.some((own) => own.attributeName() === option.attributeName())) continue;
      if (option.name() === 'acknowledge') option.argParser((codes, earlier: string[] = []) => [...earlier, codes]);
      command.addOption(option);
      names.push(option.attributeName());
    }
  }
  return (flags, given = {}) => {
    const own = Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name)));
    const { fetch, waitForIndexer } = own;
    const typed = {
      ...given,
      ...own,
      signer: signerIn(own),
      noFetch: fetch === false || undefined,
      waitForIndexer: waitForIndexer === true ? DEFAULT_INDEXER_WAIT_MS : waitForIndexer,
      gas: own.gas === 'auto' ? undefined : own.gas,
    };
    return readArguments(DeployFlags, typed, '');
  };
}

function signerIn(flags: JsonObject): SignerName | undefined {
  const flagged = Object.entries(SIGNER_FLAGS).flatMap(([flag, signer]) => (flags[flag] ? [signer] : []));
  const [signer, other] = new Set([...flagged, ...(flags.signer ? [flags.signer as SignerName] : [])]);
  if (!other) return signer;
  throw invalidInput(
    'signer',
    `both ${signer} and ${other} were asked for.`,
    'Give one of --burner, --browser, --with-keyring and --gen-payload.',
  );
}
