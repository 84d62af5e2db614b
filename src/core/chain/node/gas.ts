/** What a node charges, and how much gas it counts. */
import { SimulateRequest, SimulateResponse } from 'cosmjs-types/cosmos/tx/v1beta1/service';
import { z } from 'zod';
import { BADGE, knownCoin } from '../../protocol/coins.js';
import { larger } from '../../protocol/ranges.js';
import { type FeeRules, type GasEstimate, PRICE_SCALE } from '../chain.js';
import { NOT_SERVED, type NodeClient, QueryError } from './client.js';
import { textAt } from './wire.js';

const NOTHING = new Uint8Array();

const AppSimulation = z.object({ gas_info: z.object({ gas_used: z.coerce.bigint() }) });

/** The higher of the chain's floor and this node's own. Governance can change either, so neither is remembered. */
export async function readFeeRules(node: NodeClient): Promise<FeeRules> {
  const [evmDenom = '', floor, nodePrices = ''] = await Promise.all([
    node.find('/cosmos.evm.vm.v1.Query/Params', NOTHING, textAt(1, 1), NOT_SERVED),
    node.find('/cosmos.evm.feemarket.v1.Query/Params', NOTHING, (bytes) => BigInt(textAt(1, 7)(bytes)), NOT_SERVED),
    node.find('/cosmos.base.node.v1beta1.Service/Config', NOTHING, textAt(1), NOT_SERVED),
  ]);
  // A development chain may leave the EVM module with a placeholder denom.
  const denom = knownCoin(evmDenom)?.symbol === BADGE.symbol ? evmDenom : BADGE.denom;
  const prices = scaledPrices(nodePrices);
  const own = prices.find((price) => price.denom === denom);
  if (!own && !floor && prices[0]) return prices[0];
  return { denom, scaledPrice: larger(floor ?? 0n, own?.scaledPrice ?? 0n) };
}

/** The price behind a refusal for too low a fee, which is all that a node with gRPC off tells of it. */
export function priceDemanded(log: string, gas: bigint): FeeRules | undefined {
  const [demanded] = scaledPrices(/required: (\S+?):?(?:\s|$)/.exec(log)?.[1] ?? '');
  return demanded && gas > 0n ? { ...demanded, scaledPrice: (demanded.scaledPrice + gas - 1n) / gas } : undefined;
}

export async function simulateOn(node: NodeClient, txBytes: Uint8Array): Promise<GasEstimate> {
  try {
    const request = SimulateRequest.encode(SimulateRequest.fromPartial({ txBytes })).finish();
    const readService = (bytes: Uint8Array): bigint | undefined => SimulateResponse.decode(bytes).gasInfo?.gasUsed;
    const readApp = (bytes: Uint8Array): bigint =>
      AppSimulation.parse(JSON.parse(Buffer.from(bytes).toString())).gas_info.gas_used;
    const served = await node.find('/cosmos.tx.v1beta1.Service/Simulate', request, readService, NOT_SERVED);
    return { gasUsed: served ?? (await node.query('/app/simulate', txBytes, readApp)).value };
  } catch (error) {
    if (error instanceof QueryError) return { error: { codespace: 'sdk', code: error.sdkCode, message: error.log } };
    throw error;
  }
}

/** Reads a list such as `0.025ubadge,1stake`. */
function scaledPrices(text: string): FeeRules[] {
  return text.split(',').flatMap((item) => {
    const [, whole, fraction = '', denom] = /^(\d+)(?:\.(\d{1,18}))?([a-z][\w/:.-]*)$/i.exec(item.trim()) ?? [];
    if (!whole || !denom) return [];
    return [{ denom, scaledPrice: BigInt(whole) * PRICE_SCALE + BigInt(fraction.padEnd(18, '0')) }];
  });
}
