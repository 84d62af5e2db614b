/** The two documents that a Cosmos wallet can sign for one transaction. */
import { serializeSignDoc } from '@cosmjs/amino';
import { SignMode } from 'cosmjs-types/cosmos/tx/signing/v1beta1/signing';
import { AuthInfo } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { messageToJson } from '../../protocol/codec/write-json.js';
import { MESSAGE_TYPES, type Msg } from '../../protocol/messages.js';
import {
  buildTransaction,
  type SignatureScope,
  signDocBytes,
  type TransactionPlan,
} from '../../signing/transaction.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';

/** All in base64. `signBytes` is the whole document, which the signer hashes. */
export interface SignDoc {
  readonly bodyBytes: string;
  readonly authInfoBytes: string;
  readonly signBytes: string;
}

export function directDoc(plan: TransactionPlan, scope: SignatureScope): SignDoc {
  const unsigned = buildTransaction(plan);
  return inBase64(unsigned.bodyBytes, unsigned.authInfoBytes, signDocBytes(unsigned, scope));
}

export function aminoDoc(plan: TransactionPlan, { chainId, accountNumber }: SignatureScope): SignDoc {
  const { bodyBytes, authInfoBytes } = buildTransaction(plan);
  const authInfo = AuthInfo.decode(authInfoBytes);
  for (const signer of authInfo.signerInfos)
    signer.modeInfo = { single: { mode: SignMode.SIGN_MODE_LEGACY_AMINO_JSON } };
  const signBytes = serializeSignDoc({
    chain_id: chainId,
    account_number: accountNumber.toString(),
    sequence: plan.sequence.toString(),
    fee: { amount: authInfo.fee?.amount ?? [], gas: plan.gas.toString() },
    msgs: plan.messages.map((msg) => ({ type: MESSAGE_TYPES[msg.type].aminoName, value: aminoValue(msg) })),
    memo: '',
  });
  return inBase64(bodyBytes, AuthInfo.encode(authInfo).finish(), signBytes);
}

function aminoValue(msg: Msg): JsonObject {
  const { value } = messageToJson(msg);
  if (msg.type !== 'Send') return withoutEmpty(value) as JsonObject;
  return { from_address: value.fromAddress, to_address: value.toAddress, amount: value.amount };
}

/** Amino leaves out what protobuf does not write. A number is text, so "0" stays. */
function withoutEmpty(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmpty);
  if (!isJsonObject(value)) return value;
  const written = Object.entries(value).filter(([, member]) => (Array.isArray(member) ? member.length > 0 : member));
  return Object.fromEntries(written.map(([name, member]) => [name, withoutEmpty(member)]));
}

function inBase64(body: Uint8Array, authInfo: Uint8Array, signed: Uint8Array): SignDoc {
  const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  return { bodyBytes: text(body), authInfoBytes: text(authInfo), signBytes: text(signed) };
}
