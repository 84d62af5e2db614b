import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { outcomeOf } from '../../src/cli/deploy/outcome.js';
import { deploy } from '../../src/core/deploy/deploy.js';
import { keyringCommand } from '../../src/core/deploy/signers/keyring-command.js';
import { readInput } from '../../src/core/input/read-input.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { serveDouble } from '../support/http-double.js';
import { creationJson, folderOf, studio, WALLET } from './fixtures.js';

const HASH = '12AB'.repeat(16);
const ASK = { input: creationJson(WALLET.address), signer: 'keyring', from: "my key; $(echo) `x` 'q'" };

/** A local network whose node is down. The keyring needs none but its own. */
async function withoutNode(variables = {}) {
  const node = await serveDouble(() => ({ body: { jsonrpc: '2.0', error: { message: 'down' } } }));
  return {
    ...(await studio({ BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: node.url, ...variables })),
    rpcUrl: node.url,
  };
}

/** A program that notes its arguments, one run a line, and then runs `body`. */
function program(body: string) {
  const note = "require('fs').appendFileSync(__dirname + '/runs', JSON.stringify(process.argv.slice(2)) + '\\n');";
  const folder = folderOf({ bitbadgeschaind: `#!${process.execPath}\n${note}\n${body}`, runs: '' });
  const binary = join(folder, 'bitbadgeschaind');
  chmodSync(binary, 0o755);
  const runs = () =>
    readFileSync(join(folder, 'runs'), 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return { folder, binary, runs };
}

async function executing(body: string) {
  const { context } = await withoutNode();
  const { binary, runs } = program(body);
  const options = { signer: 'keyring' as const, from: ASK.from, exec: true, binary };
  return { runs, run: () => deploy(context(), { read: () => readInput(context(), ASK.input), options }) };
}

describe.skipIf(process.platform === 'win32')('the keyring signer', () => {
  it('prints a command that a shell reads back as the same arguments', async () => {
    const { data, rpcUrl } = await withoutNode();
    const { commandLine, msgFilePaths, ...rest } = await data('deploy', ASK);
    const [file] = msgFilePaths;
    onTestFinished(() => rmSync(dirname(file), { recursive: true }));
    expect(rest).toMatchObject({ status: 'Pending', mode: 'print-only', multiMsg: false });
    expect([JSON.parse(readFileSync(file, 'utf8')), statSync(file).mode & 0o777]).toEqual([ASK.input.value, 0o600]);

    const { folder, runs } = program('');
    execFileSync('/bin/sh', ['-c', commandLine], { env: { PATH: folder } });
    const flags = `--chain-id bitbadges-1 --node ${rpcUrl} --keyring-backend os --gas auto --gas-adjustment 1.3 --gas-prices 10ubadge --yes`;
    expect(runs()).toEqual([
      ['tx', 'tokenization', 'create-collection', file, '--from', ASK.from, ...flags.split(' ')],
    ]);
  });

  it.each([
    ['YAML', `code: 0\nheight: "0"\nraw_log: ""\ntxhash: ${HASH}`],
    ['JSON', JSON.stringify({ height: '0', txhash: HASH, code: 0, raw_log: '' })],
  ])('runs it once with an argument list, and reads its %s', async (_form, output) => {
    const { run, runs } = await executing(`console.log(${JSON.stringify(output)})`);
    expect(await run()).toMatchObject({ status: 'Pending', txHash: HASH, code: 0, height: '0', rawLog: '' });
    await run();
    expect(runs()).toEqual([expect.arrayContaining([ASK.from])]);
    expect(existsSync(runs()[0][3])).toBe(false);
  });

  it.each([
    ["console.error('Error: my key.info: key not found'); process.exit(1)", /key not found/],
    [
      `console.log("code: 13\\nraw_log: 'insufficient fees: got 1'\\ntxhash: ${HASH}")`,
      /code 13.*insufficient fees: got 1/,
    ],
  ])('fails, and may be retried, where nothing was sent', async (body, reason) => {
    const { run, runs } = await executing(body);
    expect(await run()).toMatchObject({ status: 'Failed', error: { message: expect.stringMatching(reason) } });
    await run();
    expect(runs()).toHaveLength(2);
  });

  it.each(["process.kill(process.pid, 'SIGKILL')", "console.error('Error: post failed: EOF'); process.exit(1)"])(
    'never runs again where the program may have sent it: %s',
    async (body) => {
      const { run, runs } = await executing(body);
      await run();
      expect(await run()).toMatchObject({ status: 'Pending', next: expect.stringContaining('may have sent') });
      expect(runs()).toHaveLength(1);
    },
  );

  it("names the key by the creator's address, where no name is given", async () => {
    const { data } = await withoutNode();
    const { commandLine, msgFilePaths } = await data('deploy', { ...ASK, from: undefined });
    rmSync(dirname(msgFilePaths[0]), { recursive: true });
    expect(commandLine).toContain(`--from ${WALLET.address} `);
  });

  it('is no success while later messages are unsent', async () => {
    const { context } = await withoutNode();
    const { binary } = program(`console.log('txhash: ${HASH}')`);
    const options = { signer: 'keyring' as const, from: 'issuer', exec: true, binary };
    const view = await deploy(context(), {
      read: () => readInput(context(), { messages: [ASK.input, ASK.input] }),
      options,
    });
    expect(outcomeOf(context(), view, options)).toMatchObject({
      exitCode: 2,
      data: { success: false, unsentMessages: 1 },
    });
  });

  it('is not run for a model without the leave of the operator', async () => {
    const { error } = await withoutNode({ BADGESMITH_KEYRING_KEYS: 'agent' });
    expect(await error('deploy', { ...ASK, exec: true })).toMatchObject({ code: 'keyring_not_allowed' });
  });

  it('keeps text from passing for a flag, and refuses to drop a field', async () => {
    const deletion = createMessage('DeleteOutgoingApproval', { collectionId: 4n, approvalId: '--from=other' });
    expect((await keyringCommand(deletion, ['--yes'])).args.slice(2)).toEqual([
      'delete-outgoing-approval',
      '--yes',
      '--',
      '4',
      '--from=other',
    ]);
    await expect(keyringCommand(createMessage('CreateDynamicStore', { uri: 'ipfs://x' }), [])).rejects.toThrow(
      /uri.*would drop/,
    );
  });
});
