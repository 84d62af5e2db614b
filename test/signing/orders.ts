/** Messages and shorthands for the tests of the chains and the outbox. */
import { fundSandbox } from '../../src/core/chain/sandbox/controls.js';
import type { Context, Services } from '../../src/core/context.js';
import { backingAddress } from '../../src/core/protocol/addresses.js';
import { balanceOf } from '../../src/core/protocol/balances.js';
import { BADGE, USDC } from '../../src/core/protocol/coins.js';
import { createMessage, type Msg } from '../../src/core/protocol/messages.js';
import { FULL, span } from '../../src/core/protocol/ranges.js';
import type { Coin } from '../../src/core/protocol/schema/index.js';
import { createContext } from '../../src/core/services.js';
import { type Order, sendOnce } from '../../src/core/signing/outbox.js';
import { vault } from '../../src/core/templates/vault/index.js';
import { testServices } from '../support/client.js';

export const BACKING = backingAddress(USDC.denom);
export const usdc = (whole: number): Coin => ({ denom: USDC.denom, amount: BigInt(Math.round(whole * 1e6)) });
export const badge = (whole: number): Coin => ({ denom: BADGE.denom, amount: BigInt(Math.round(whole * 1e9)) });

export const EVERYTHING = { initiatedByListId: 'All', transferTimes: FULL, tokenIds: FULL, ownershipTimes: FULL };

export function orderOf(idempotencyKey: string, messages: readonly Msg[], more: Partial<Order> = {}): Order {
  return { idempotencyKey, request: messages, summary: 'A test', messages: async () => messages, ...more };
}

export const prioritized = (approvalId: string) => ({
  prioritizedApprovals: [{ approvalId, approvalLevel: 'collection' }],
});

let orders = 0;

/** The configured account of some services, with the messages that it can sign. */
export async function actorOf(services: Services) {
  const { address } = (await services.account())!;
  const chain = await services.chain();
  const context = (more: Partial<Context> = {}) => createContext(services, more);
  const send = (...messages: Msg[]) => sendOnce(context(), orderOf(`order-${++orders}`, messages));
  const transfer = (collectionId: bigint, from: string, to: string, amount: bigint, more = {}) =>
    createMessage('TransferTokens', {
      creator: address,
      collectionId,
      transfers: [{ from, toAddresses: [to], balances: balanceOf(amount), ...more }],
    });
  const create = (fields = {}) =>
    createMessage('CreateCollection', {
      creator: address,
      validTokenIds: span(1n),
      defaultBalances: {
        autoApproveAllIncomingTransfers: true,
        autoApproveSelfInitiatedIncomingTransfers: true,
        autoApproveSelfInitiatedOutgoingTransfers: true,
      },
      collectionPermissions: {},
      ...fields,
    });
  return {
    services,
    address,
    chain,
    context,
    send,
    transfer,
    create,
    deploy: async (fields = {}) => BigInt((await send(create(fields))).collectionId!),
    deployVault: async (params = {}) =>
      BigInt((await send(...(await vault.build(params, context())).messages)).collectionId!),
    pay: (toAddress: string, coin: Coin) => createMessage('Send', { fromAddress: address, toAddress, amount: [coin] }),
    deposit: (id: bigint, whole: number, to = address) =>
      transfer(id, BACKING, to, usdc(whole).amount, prioritized('vault-deposit')),
    withdraw: (id: bigint, whole: number) =>
      transfer(id, address, BACKING, usdc(whole).amount, prioritized('vault-withdraw-agent')),
    held: async (holder: string, denom = USDC.denom) =>
      (await chain.read('coins', [holder]))?.coins.find((coin) => coin.denom === denom)?.amount ?? 0n,
  };
}

export type Actor = Awaited<ReturnType<typeof actorOf>>;

/** In a new sandbox, with 10,000 USDC and 1,000 BADGE. */
export async function sandboxActor(variables: Record<string, string> = {}, replacements: Partial<Services> = {}) {
  const actor = await actorOf(testServices(variables, replacements));
  for (const coin of [usdc(10_000), badge(1000)]) await fundSandbox(actor.context(), actor.address, coin);
  return actor;
}
