import type { Warning } from '../../errors.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { describeValue, quote } from '../../text/quote.js';
import { nearest } from '../../text/suggest.js';
import { type MessageType, type Msg, messageTypeOf, schemaOf, TYPE_URLS } from '../messages.js';
import { assertReadable, memberPath, type ReadProblem, readJson, wrongType } from './read-json.js';

export interface ReadMessage {
  /** Undefined when not even the type could be read. */
  readonly msg: Msg | undefined;
  /** The JSON path of the message's fields. */
  readonly path: string;
  /** The official builder's `_meta`, which is no part of the protocol. */
  readonly sidecar: unknown;
  readonly problems: readonly ReadProblem[];
  readonly notices: readonly Warning[];
}

/** Reads `{typeUrl, value}`, or `{"@type", …fields}` as a node prints it, with all of its faults. */
export function readMessage(json: unknown, path: string): ReadMessage {
  const problems: ReadProblem[] = [];
  const notices: Warning[] = [];
  const unread = { msg: undefined, path, sidecar: undefined, problems, notices };
  if (!isJsonObject(json)) return { ...unread, problems: [wrongType(path, 'a message {typeUrl, value}', json)] };

  const typeKey = ['@type', 'type_url'].find((key) => key in json) ?? 'typeUrl';
  const { [typeKey]: typeUrl, ...rest } = json;
  const type = typeof typeUrl === 'string' ? messageTypeOf(typeUrl) : undefined;
  if (!type) return { ...unread, problems: [unknownType(memberPath(path, typeKey), typeUrl)] };

  const inline = typeKey === '@type';
  const valuePath = inline ? path : memberPath(path, 'value');
  const body = inline ? rest : rest.value;
  for (const key of inline ? [] : Object.keys(rest)) if (key !== 'value') problems.push(strayKey(path, key));
  if (!isJsonObject(body)) return { ...unread, problems: [...problems, wrongType(valuePath, 'an object', body)] };

  const { _meta: sidecar, ...fields } = body;
  const value = readJson(schemaOf(type), withoutOwnSide(type, fields, valuePath, notices), valuePath, problems);
  return { msg: { type, value } as Msg, path: valuePath, sidecar, problems, notices };
}

/** Reads a message or throws at its faults. */
export function messageFromJson(json: unknown, path: string): Msg {
  const { msg, problems } = readMessage(json, path);
  assertReadable(problems);
  return msg as Msg;
}

/** A user's approval has no field for the user's own side. The official CLI writes one that repeats the owner. */
function withoutOwnSide(type: MessageType, fields: JsonObject, path: string, notices: Warning[]): JsonObject {
  const strip = (approval: unknown, side: string, at: string): unknown => {
    if (!isJsonObject(approval) || approval[side] === undefined || approval[side] !== fields.creator) return approval;
    const { [side]: _owner, ...rest } = approval;
    const message = `${memberPath(path, at)}.${side} only repeats the owner and is not in the protocol, so it was left out.`;
    notices.push({ code: 'redundant_field_left_out', message });
    return rest;
  };
  const stripEach = (name: string, side: string): JsonObject => {
    const approvals = fields[name];
    return Array.isArray(approvals) ? { [name]: approvals.map((approval) => strip(approval, side, name)) } : {};
  };
  switch (type) {
    case 'SetOutgoingApproval':
      return { ...fields, approval: strip(fields.approval, 'fromListId', 'approval') };
    case 'SetIncomingApproval':
      return { ...fields, approval: strip(fields.approval, 'toListId', 'approval') };
    case 'UpdateUserApprovals':
      return {
        ...fields,
        ...stripEach('outgoingApprovals', 'fromListId'),
        ...stripEach('incomingApprovals', 'toListId'),
      };
    default:
      return fields;
  }
}

function unknownType(path: string, typeUrl: unknown): ReadProblem {
  const nameOf = (url: string): string => url.replace(/^.*[./]/, '').replace(/^Msg/, '');
  const name = typeof typeUrl === 'string' ? nearest(nameOf(typeUrl.slice(0, 200)), TYPE_URLS.map(nameOf)) : undefined;
  const match = TYPE_URLS.find((url) => nameOf(url) === name);
  return {
    code: 'unknown_type_url',
    path,
    message: `Expected the type URL of a BitBadges token message or a bank send, but found ${describeValue(typeUrl)}.`,
    fix: match ? `Did you mean "${match}"?` : 'Use a type URL such as "/tokenization.MsgCreateCollection".',
  };
}

function strayKey(path: string, key: string): ReadProblem {
  const message = `A message has only typeUrl and value, not ${quote(key)}.`;
  return { code: 'unknown_field', path: memberPath(path, key), message, fix: 'Move it into value, or remove it.' };
}
