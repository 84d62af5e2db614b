/**
 * A stand-in for a node of chain release v35, of which no binary can be built from public sources: it has the fee
 * floor, Ethereum-style keys and account numbers past 2^53. It knows bank sends alone, and checks signatures with
 * ethers, so not with our own code.
 */
import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { BaseAccount } from 'cosmjs-types/cosmos/auth/v1beta1/auth';
import { QueryAccountRequest, QueryAccountResponse } from 'cosmjs-types/cosmos/auth/v1beta1/query';
import { QueryAllBalancesRequest, QueryAllBalancesResponse } from 'cosmjs-types/cosmos/bank/v1beta1/query';
import { MsgSend } from 'cosmjs-types/cosmos/bank/v1beta1/tx';
import { PubKey } from 'cosmjs-types/cosmos/crypto/secp256k1/keys';
import { SimulateRequest, SimulateResponse } from 'cosmjs-types/cosmos/tx/v1beta1/service';
import { SignDoc, Tx, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { computeAddress, getBytes, hexlify, keccak256, ripemd160, SigningKey, sha256 } from 'ethers';
import { addressFromBytes } from '../../src/core/protocol/addresses.js';
import type { Coin } from '../../src/core/protocol/schema/index.js';
import recorded from '../chain/fixtures/node-exchanges.json' with { type: 'json' };
import { serveDouble } from './http-double.js';

export const BIG_ACCOUNT_NUMBER = 2n ** 63n + 12_345n;
const GAS_USED = { withFee: 67_000n, withoutFee: 51_000n };

const field = (number: number, value: string | Uint8Array) =>
  new BinaryWriter().tag(number, 2).bytes(Buffer.from(value)).finish();

export async function nodeDouble({ chainId = 'bitbadges-1', denom = 'ubadge', floor = 10n } = {}) {
  const balances = new Map<string, bigint>();
  const accounts = new Map<string, BaseAccount>();
  const included = new Map<string, { tx: string; height: string }>();
  const chain = { height: 10n, catchingUp: false };

  const credit = (address: string, coin: { denom: string; amount: bigint | string }, sign = 1n) => {
    const key = `${address} ${coin.denom}`;
    balances.set(key, (balances.get(key) ?? 0n) + sign * BigInt(coin.amount));
    if (!accounts.has(address))
      accounts.set(address, BaseAccount.fromPartial({ address, accountNumber: BIG_ACCOUNT_NUMBER }));
  };

  const queries: Record<string, (data: Uint8Array) => Uint8Array | string> = {
    '/cosmos.evm.vm.v1.Query/Params': () => field(1, field(1, denom)),
    '/cosmos.evm.feemarket.v1.Query/Params': () => field(1, field(7, `${floor * 10n ** 18n}`)),
    '/cosmos.base.node.v1beta1.Service/Config': () => new Uint8Array(),
    '/cosmos.base.tendermint.v1beta1.Service/GetNodeInfo': () => field(2, field(3, 'v35')),
    '/cosmos.auth.v1beta1.Query/Account'(data) {
      const { address } = QueryAccountRequest.decode(data);
      const account = accounts.get(address);
      if (!account) return `rpc error: code = NotFound desc = account ${address} not found: key not found`;
      const any = { typeUrl: BaseAccount.typeUrl, value: BaseAccount.encode(account).finish() };
      return QueryAccountResponse.encode({ account: any }).finish();
    },
    '/cosmos.bank.v1beta1.Query/AllBalances'(data) {
      const { address, pagination } = QueryAllBalancesRequest.decode(data);
      const own = [...balances].filter(([key, amount]) => key.startsWith(address) && amount > 0n);
      const start = Number(Buffer.from(pagination!.key).toString());
      const end = start + Number(pagination!.limit);
      const coins = own.slice(start, end).map(([key, amount]) => ({ denom: key.split(' ')[1]!, amount: `${amount}` }));
      const nextKey = Buffer.from(end < own.length ? `${end}` : '');
      return QueryAllBalancesResponse.encode({ balances: coins, pagination: { nextKey, total: 0n } }).finish();
    },
    '/cosmos.tx.v1beta1.Service/Simulate'(data) {
      const { authInfo } = Tx.decode(SimulateRequest.decode(data).txBytes);
      const gasUsed = authInfo!.fee!.amount.length > 0 ? GAS_USED.withFee : GAS_USED.withoutFee;
      return SimulateResponse.encode({ gasInfo: { gasUsed, gasWanted: 0n } }).finish();
    },
  };

  function checkAndInclude(bytes: Buffer): [code: number, log: string] {
    const { body, authInfo } = Tx.decode(bytes);
    const [{ publicKey, sequence }, fee] = [authInfo!.signerInfos[0]!, authInfo!.fee!];
    const sends = body!.messages.map(({ value }) => MsgSend.decode(value));
    const account = accounts.get(sends[0]!.fromAddress)!;
    const paid = BigInt(fee.amount.find((coin) => coin.denom === denom)?.amount ?? 0);
    if (body!.timeoutHeight > 0n && chain.height >= body!.timeoutHeight) return [30, 'tx timeout height'];
    if (paid < floor * fee.gasLimit) return [13, 'insufficient fee'];
    if (sequence !== account.sequence) return [32, 'account sequence mismatch'];
    if (signerOf(bytes, publicKey!, chainId) !== account.address) return [4, 'signature verification failed'];
    accounts.set(account.address, { ...account, pubKey: publicKey, sequence: sequence + 1n });
    for (const coin of fee.amount) credit(account.address, coin, -1n);
    for (const { fromAddress, toAddress, amount } of sends) {
      for (const coin of amount) credit(fromAddress, coin, -1n);
      for (const coin of amount) credit(toAddress, coin);
    }
    included.set(sha256(bytes).slice(2), { tx: bytes.toString('base64'), height: `${++chain.height}` });
    return [0, ''];
  }

  /** Each gives a result, or the text of an error. */
  const methods: Record<string, (params: any) => object | string> = {
    status() {
      const status: any = structuredClone(recorded.find(({ method }) => method === 'status')!.reply.result);
      status.node_info.network = chainId;
      const now = { latest_block_height: `${chain.height}`, latest_block_time: new Date().toISOString() };
      return { ...status, sync_info: { ...status.sync_info, ...now, catching_up: chain.catchingUp } };
    },
    abci_query({ path, data }) {
      const answer = queries[path]?.(Buffer.from(data, 'hex')) ?? 'unknown query path';
      const outcome =
        typeof answer === 'string' ? { code: 6, log: answer } : { value: Buffer.from(answer).toString('base64') };
      return { response: { height: `${chain.height}`, ...outcome } };
    },
    broadcast_tx_sync({ tx }) {
      const bytes = Buffer.from(tx, 'base64');
      const hash = sha256(bytes).slice(2);
      if (included.has(hash)) return 'tx already exists in cache';
      const [code, log] = checkAndInclude(bytes);
      return { code, log, codespace: code ? 'sdk' : '', hash };
    },
    tx(params) {
      const hash = Buffer.from(params.hash, 'base64').toString('hex');
      return included.has(hash)
        ? { ...included.get(hash), hash, index: 0, tx_result: { code: 0 } }
        : `tx (${hash}) not found`;
    },
  };

  const { url, requests } = await serveDouble(({ body: { id, method, params } }) => {
    const result = methods[method]?.(params) ?? 'Method not found';
    const outcome =
      typeof result === 'string' ? { error: { code: -32603, message: 'Internal error', data: result } } : { result };
    return { body: { jsonrpc: '2.0', id, ...outcome } };
  });
  return {
    url,
    requests,
    chain,
    variables: { BADGESMITH_NETWORK: 'local', BADGESMITH_RPC_URL: url },
    fund(address: string, ...coins: Coin[]) {
      for (const coin of coins) credit(address, coin);
    },
    transactions: () => [...included.values()].map(({ tx }) => Tx.decode(Buffer.from(tx, 'base64'))),
  };
}

/** The address whose key made the signature, if it is that of the key in the transaction. */
function signerOf(bytes: Uint8Array, { typeUrl, value }: { typeUrl: string; value: Uint8Array }, chainId: string) {
  const { bodyBytes, authInfoBytes, signatures } = TxRaw.decode(bytes);
  const signed = SignDoc.encode({ bodyBytes, authInfoBytes, chainId, accountNumber: BIG_ACCOUNT_NUMBER }).finish();
  const key = hexlify(PubKey.decode(value).key);
  const isEthereum = typeUrl === '/cosmos.evm.crypto.v1.ethsecp256k1.PubKey';
  const digest = isEthereum ? keccak256(signed) : sha256(signed);
  const recovered = [27, 28].map((v) =>
    SigningKey.recoverPublicKey(digest, hexlify(Buffer.from([...signatures[0]!, v]))),
  );
  if (!recovered.some((point) => SigningKey.computePublicKey(point, true) === key)) return undefined;
  return addressFromBytes(getBytes(isEthereum ? computeAddress(key) : ripemd160(sha256(key))));
}
