import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { afterAll, beforeAll } from 'vitest';
import { BADGE, COINS, USDC } from '../../src/core/protocol/coins.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import type { Coin } from '../../src/core/protocol/schema/index.js';
import { createContext, createServices } from '../../src/core/services.js';
import { readSettings } from '../../src/core/settings/index.js';
import { keyFromHex } from '../../src/core/signing/keys.js';
import { sendOnce } from '../../src/core/signing/outbox.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';

const BINARY = process.env.BITBADGES_NODE_BIN ?? '';
const CHAIN_ID = 'bitbadges-1';
const ACCOUNTS = 80;

/** For `describe.skipIf(!hasNode)`. */
export const hasNode = BINARY !== '';

/** What every account from `account()` starts with: 1,000 BADGE and 10,000 USDC. */
const STARTING_COINS: Coin[] = [
  { denom: USDC.denom, amount: 10_000_000_000n },
  { denom: BADGE.denom, amount: 1_000_000_000_000n },
];

export interface NodeOptions {
  /** The node's own floor. Default: mainnet's, 10ubadge. */
  gasPrice?: string;
  /** With gRPC off, a node serves neither `Simulate` nor `Config`. */
  grpc?: boolean;
  /** With no index, a node finds no transaction by its hash. */
  index?: boolean;
  /** Whether an EVM transaction can call the tokenization precompile. */
  precompile?: boolean;
}

/**
 * A one-validator chain for the tests of the enclosing `describe`, in a temporary home. Everything that it listens on
 * is a free port on 127.0.0.1.
 */
export function useNode(options: NodeOptions = {}) {
  const node = new TestNode(options);
  beforeAll(() => node.create());
  afterAll(() => node.destroy());
  return node;
}

export class TestNode {
  rpcUrl = '';
  #home = '';
  #flags: string[] = [];
  #process: ChildProcess | undefined;
  #handedOut = 0;
  #fundings = 0;
  readonly #options: NodeOptions;
  readonly #faucetStore = new InMemoryStore();
  readonly #kill = () => this.#process?.kill('SIGKILL');

  constructor(options: NodeOptions) {
    this.#options = options;
  }

  /** The settings that point Badgesmith at this node, with no key. */
  get variables(): Record<string, string> {
    return { BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: this.rpcUrl };
  }

  /** A funded account that no other test has, with the settings that use it. No cap is set: add BADGESMITH_SPEND_LIMIT. */
  account() {
    if (++this.#handedOut >= ACCOUNTS) throw new Error('The test node has no unused account left.');
    const { privateKey, key } = genesisAccount(this.#handedOut);
    return {
      address: key.address,
      privateKey,
      key,
      variables: { ...this.variables, BITBADGES_PRIVATE_KEY: privateKey },
    };
  }

  /** Sends coins to any address, and waits for the block. */
  async fund(toAddress: string, ...amount: Coin[]) {
    const { key } = genesisAccount(0);
    const context = createContext(createServices(readSettings(this.variables), { store: this.#faucetStore }));
    const messages = async () => [createMessage('Send', { fromAddress: key.address, toAddress, amount })];
    const idempotencyKey = `funding-${++this.#fundings}`;
    const sent = await sendOnce(context, { idempotencyKey, request: null, summary: 'Funding', messages, key });
    if (sent.status !== 'confirmed') throw new Error(`Funding ended as ${JSON.stringify(sent)}`);
  }

  async create() {
    this.#home = mkdtempSync(join(tmpdir(), 'badgesmith-node-'));
    process.once('exit', this.#kill);
    const keyring = ['--keyring-backend', 'test'];
    await this.#run('init', 'test', '--chain-id', CHAIN_ID);
    this.#edit('genesis.json', withAccounts);
    if (this.#options.precompile) this.#edit('genesis.json', withPrecompile);
    await this.#run('keys', 'add', 'validator', '--algo', 'secp256k1', ...keyring);
    await this.#run('genesis', 'add-genesis-account', 'validator', '1000000000000stake', ...keyring);
    await this.#run(
      'genesis',
      'gentx',
      'validator',
      '1000000000stake',
      '--chain-id',
      CHAIN_ID,
      '--ip',
      '127.0.0.1',
      ...keyring,
    );
    await this.#run('genesis', 'collect-gentxs');

    const { gasPrice = '10ubadge', grpc = true, index = true } = this.#options;
    this.#edit('config.toml', (text) =>
      text
        .replace(/^timeout_commit = .*$/m, 'timeout_commit = "300ms"')
        .replace(/^indexer = .*$/m, `indexer = "${index ? 'kv' : 'null'}"`),
    );
    const [rpc, p2p, grpcAddress, metrics] = await freeAddresses(4);
    this.rpcUrl = `http://${rpc}`;
    this.#flags = [
      `--rpc.laddr=tcp://${rpc}`,
      `--p2p.laddr=tcp://${p2p}`,
      `--grpc.address=${grpcAddress}`,
      `--evm.geth-metrics-address=${metrics}`,
      `--grpc.enable=${grpc}`,
      `--minimum-gas-prices=${gasPrice}`,
      '--rpc.pprof_laddr=',
      '--p2p.pex=false',
      '--grpc-web.enable=false',
      '--api.enable=false',
      '--json-rpc.enable=false',
      '--log_level=error',
    ];
    await this.start();
  }

  /** Returns once it has made a new block. */
  async start() {
    const child = spawn(BINARY, ['start', '--home', this.#home, ...this.#flags], {
      env: this.#environment(),
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.#process = child;
    let log = '';
    child.stderr.on('data', (chunk) => {
      log = `${log}${chunk}`.slice(-4000);
    });
    let first: number | undefined;
    for (const giveUpAt = Date.now() + 90_000; child.exitCode === null && Date.now() < giveUpAt; await sleep(100)) {
      const height = await this.#height();
      first ??= height;
      if (height !== undefined && height > first! + 1) return;
    }
    throw new Error(`The node did not start:\n${log}`);
  }

  /** As in a crash: its mempool is lost. */
  async stop() {
    const child = this.#process;
    if (child?.exitCode === null && child.kill('SIGKILL')) await once(child, 'exit');
    this.#process = undefined;
  }

  async destroy() {
    await this.stop();
    process.off('exit', this.#kill);
    if (this.#home) rmSync(this.#home, { recursive: true, force: true, maxRetries: 3 });
  }

  #height(): Promise<number | undefined> {
    return fetch(`${this.rpcUrl}/status`)
      .then((response) => response.json())
      .then(({ result }: any) =>
        result.sync_info.catching_up ? undefined : Number(result.sync_info.latest_block_height),
      )
      .catch(() => undefined);
  }

  #run(...args: string[]) {
    return promisify(execFile)(BINARY, [...args, '--home', this.#home], { env: this.#environment() });
  }

  /** Its own HOME too, so that it never touches a developer's node or keyring. */
  #environment() {
    return { PATH: process.env.PATH, HOME: this.#home };
  }

  #edit(file: string, change: (text: string) => string) {
    const path = join(this.#home, 'config', file);
    writeFileSync(path, change(readFileSync(path, 'utf8')));
  }
}

/** These keys are public, so they are good for nothing but a throwaway chain. */
function genesisAccount(index: number) {
  const privateKey = sha256(`test node account ${index}`).toString('hex');
  return { privateKey, key: keyFromHex(privateKey) };
}

function withAccounts(text: string) {
  const genesis = JSON.parse(text);
  const { auth, bank, tokenization } = genesis.app_state;
  tokenization.params.allowed_denoms = COINS.map(({ denom }) => denom);
  for (let index = 0; index < ACCOUNTS; index++) {
    const { address } = genesisAccount(index).key;
    const coins = STARTING_COINS.map(({ denom, amount }) => ({ denom, amount: String(amount * (index ? 1n : 1000n)) }));
    auth.accounts.push({ '@type': '/cosmos.auth.v1beta1.BaseAccount', address, account_number: String(index) });
    bank.balances.push({ address, coins });
  }
  bank.supply = STARTING_COINS.map(({ denom, amount }) => ({ denom, amount: String(amount * BigInt(ACCOUNTS + 999)) }));
  return JSON.stringify(genesis);
}

function withPrecompile(text: string) {
  const genesis = JSON.parse(text);
  const denom_units = [
    { denom: 'ubadge', exponent: 0 },
    { denom: 'badge', exponent: 9 },
  ];
  genesis.app_state.bank.denom_metadata = [
    { base: 'ubadge', display: 'badge', name: 'Badge', symbol: 'BADGE', denom_units },
  ];
  const params = {
    evm_denom: 'ubadge',
    extended_denom_options: { extended_denom: 'abadge' },
    active_static_precompiles: ['0x0000000000000000000000000000000000001001'],
    history_serve_window: '8192',
  };
  genesis.app_state.evm = { params };
  return JSON.stringify(genesis);
}

async function freeAddresses(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const addresses = servers.map((server) => `127.0.0.1:${(server.address() as AddressInfo).port}`);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return addresses;
}
