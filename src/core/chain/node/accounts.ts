import { BaseAccount } from 'cosmjs-types/cosmos/auth/v1beta1/auth';
import { QueryAccountRequest, QueryAccountResponse } from 'cosmjs-types/cosmos/auth/v1beta1/query';
import { decodePublicKey } from '../../signing/transaction.js';
import type { SignerState } from '../chain.js';
import { type Answer, type NodeClient, QueryError } from './client.js';
import { fieldBytes } from './wire.js';

/** CosmJS's own account parser is not used: it throws on the chain's Ethereum-style public keys. */
export async function readSigner(node: NodeClient, address: string): Promise<Answer<SignerState> | undefined> {
  const request = QueryAccountRequest.encode({ address }).finish();
  try {
    return await node.query('/cosmos.auth.v1beta1.Query/Account', request, signerStateOf);
  } catch (error) {
    if (error instanceof QueryError && /account \S+ not found/.test(error.log)) return undefined;
    throw error;
  }
}

function signerStateOf(bytes: Uint8Array): SignerState {
  const { account } = QueryAccountResponse.decode(bytes);
  const base = account && baseAccountOf(account.typeUrl, account.value);
  if (!base) throw new Error('The answer holds no account.');
  const { accountNumber, sequence, pubKey } = base;
  return { accountNumber, sequence, publicKey: pubKey && decodePublicKey(pubKey) };
}

/** Every other kind holds a base account in its first field; a vesting account does so one level further down. */
function baseAccountOf(typeUrl: string, value: Uint8Array): BaseAccount {
  if (typeUrl === BaseAccount.typeUrl) return BaseAccount.decode(value);
  const depth = typeUrl.startsWith('/cosmos.vesting.') ? 2 : 1;
  let inner = value;
  for (let level = 0; level < depth; level++) inner = fieldBytes(inner, 1);
  return BaseAccount.decode(inner);
}
