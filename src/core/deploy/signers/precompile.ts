/** Messages as a call to the chain's tokenization precompile, for wallets that sign EVM transactions. */
import { createContract, decodeData } from 'micro-eth-signer/abi.js';
import { invalidInput } from '../../errors.js';
import { messageFromJson } from '../../protocol/codec/read-message.js';
import { messageToJson } from '../../protocol/codec/write-json.js';
import { MESSAGE_TYPES, type Msg, signerField, withSigner } from '../../protocol/messages.js';
import { isJsonObject, parseJson } from '../../text/json.js';

export const PRECOMPILE_ADDRESS = '0x0000000000000000000000000000000000001001';

const MAX_BATCH = 50;
const MAX_STRING_BYTES = 10_000;
const MAX_ITEMS = 100;
const MAX_LIST_ADDRESSES = 1000;
const OTHER_WAY = 'Sign it as a Cosmos transaction instead.';

const BATCH = {
  type: 'function',
  name: 'executeMultiple',
  inputs: [
    {
      name: 'messages',
      type: 'tuple[]',
      components: [
        { name: 'messageType', type: 'string' },
        { name: 'msgJson', type: 'string' },
      ],
    },
  ],
} as const;
const { executeMultiple } = createContract([BATCH] as const);

type Method = {
  readonly type: 'function';
  readonly name: string;
  readonly inputs: readonly [{ readonly name: 'msgJson'; readonly type: 'string' }];
};

interface Call {
  readonly messageType: string;
  readonly msgJson: string;
}

export interface PrecompileCall {
  readonly functionName: string;
  readonly data: string;
}

export function precompileCall(messages: readonly Msg[]): PrecompileCall {
  if (messages.length > MAX_BATCH) {
    throw invalidInput('messages', `the EVM route takes at most ${MAX_BATCH} of them.`, OTHER_WAY);
  }
  const calls = messages.map((msg, index) => callOf(msg, `messages[${index}]`));
  const [only] = calls;
  const method =
    only && calls.length === 1 ? createContract([methodOf(only.messageType)] as const)[only.messageType] : undefined;
  if (only && method) return { functionName: only.messageType, data: hex(method.encodeInput(only.msgJson)) };
  return { functionName: 'executeMultiple', data: hex(executeMultiple.encodeInput(calls)) };
}

/** The messages of a call to the precompile. None for any other data. */
export function messagesInCall(data: string, caller: string): Msg[] {
  const methods = Object.keys(MESSAGE_TYPES).map((type) => methodOf(methodNameOf(type)));
  const decoded = decodeData(PRECOMPILE_ADDRESS, data, 0n, {
    noDefault: true,
    customContracts: { [PRECOMPILE_ADDRESS]: { abi: [BATCH, ...methods] } },
  });
  if (!decoded || Array.isArray(decoded)) return [];
  const calls =
    decoded.name === BATCH.name
      ? (decoded.value as Call[])
      : [{ messageType: decoded.name, msgJson: String(decoded.value) }];
  return calls.map(({ messageType, msgJson }) => {
    const typeUrl = `/tokenization.Msg${messageType.charAt(0).toUpperCase()}${messageType.slice(1)}`;
    return withSigner(messageFromJson({ typeUrl, value: parseJson(msgJson, 'call') }, 'call'), caller);
  });
}

function methodOf(name: string): Method {
  return { type: 'function', name, inputs: [{ name: 'msgJson', type: 'string' }] };
}

function methodNameOf(type: string): string {
  return type.charAt(0).toLowerCase() + type.slice(1);
}

function callOf(msg: Msg, path: string): Call {
  if (signerField(msg.type) !== 'creator') throw invalidInput(path, `the precompile has no ${msg.type}.`, OTHER_WAY);
  const { creator: _caller, ...value } = messageToJson(msg).value;
  assertFits(value, `${path}.value`);
  return { messageType: methodNameOf(msg.type), msgJson: JSON.stringify(value) };
}

function assertFits(value: unknown, path: string): void {
  if (typeof value === 'string' && Buffer.byteLength(value) > MAX_STRING_BYTES) {
    const cause = `the EVM route takes at most ${MAX_STRING_BYTES} bytes of text in a field.`;
    throw invalidInput(path, cause, `Host the metadata. ${OTHER_WAY}`);
  }
  if (Array.isArray(value)) {
    const most = path.endsWith('.addresses') ? MAX_LIST_ADDRESSES : MAX_ITEMS;
    if (value.length > most) throw invalidInput(path, `the EVM route takes at most ${most} items here.`, OTHER_WAY);
    for (const [index, item] of value.entries()) assertFits(item, `${path}[${index}]`);
  } else if (isJsonObject(value)) {
    for (const [name, member] of Object.entries(value)) assertFits(member, `${path}.${name}`);
  }
}

function hex(bytes: Uint8Array): string {
  return `0x${Buffer.from(bytes).toString('hex')}`;
}
