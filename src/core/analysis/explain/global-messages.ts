/** Messages that belong to no collection. */
import { knownCoin } from '../../protocol/coins.js';
import { type MessageValue, type Msg, signerOf } from '../../protocol/messages.js';
import type { AddressListInput, CollectionMetadata } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import type { Part, Point } from './explanation.js';
import { authorsWords } from './metadata.js';
import { addressParty } from './parties.js';
import { coinsText } from './payments.js';
import { addressName, capital, plural, present, sentences, some } from './phrases.js';
import { fewPoints } from './structure.js';

export type GlobalMessage = Msg<
  | 'Send'
  | 'CreateAddressLists'
  | 'CreateDynamicStore'
  | 'UpdateDynamicStore'
  | 'DeleteDynamicStore'
  | 'SetDynamicStoreValue'
  | 'UpdateParams'
  | 'SetReservedProtocolAddress'
>;

const GOVERNANCE_ONLY = "Only the chain's governance can do this.";

const verdict = (allowed: boolean): string => (allowed ? 'allowed (true)' : 'refused (false)');

export function globalPart(msg: GlobalMessage): Part {
  const by = (title: string, deed: string, points: readonly Point[] = []): Part => ({
    title,
    summary: `${capital(addressName(signerOf(msg)))} ${deed}`,
    sections: [{ title: 'Details', points }],
  });
  const { type, value } = msg;
  switch (type) {
    case 'Send':
      return sendPart(value);
    case 'CreateAddressLists': {
      const names = some(value.addressLists, ({ listId }) => quote(listId));
      const deed = `stores ${plural(value.addressLists.length, 'address list')}: ${names}. A stored list can never be changed or deleted.`;
      return by('Address lists', deed, fewPoints(value.addressLists, 'lists', listPoint, 20));
    }
    case 'CreateDynamicStore': {
      const deed = `creates a dynamic store: a table of addresses that rules can consult, and that only its creator can change. An address that is not in it is ${verdict(value.defaultValue)}.`;
      return by('New dynamic store', deed, wordsOf(value));
    }
    case 'UpdateDynamicStore': {
      const state = value.globalEnabled ? 'on' : 'off, which stops every rule that consults it';
      const deed = `updates dynamic store ${value.storeId} and switches it ${state}. An address that is not in it is ${verdict(value.defaultValue)}.`;
      return by('Dynamic store update', deed, wordsOf(value));
    }
    case 'DeleteDynamicStore':
      return by(
        'Dynamic store deletion',
        `deletes dynamic store ${value.storeId}. Every rule that consults it then fails, for good.`,
      );
    case 'SetDynamicStoreValue':
      return by(
        'Dynamic store entry',
        `marks ${addressName(value.address)} as ${verdict(value.value)} in dynamic store ${value.storeId}.`,
      );
    case 'UpdateParams': {
      const coins = some(value.params.allowed_denoms, (denom) => knownCoin(denom)?.symbol ?? quote(denom));
      return by(
        'Chain parameters',
        `sets the coins that rules may move to: ${coins || 'any coin'}. ${GOVERNANCE_ONLY}`,
      );
    }
    case 'SetReservedProtocolAddress': {
      const effect = value.isReservedProtocol
        ? 'a protocol address, from which no rule can seize tokens'
        : 'an ordinary address';
      return by('Reserved address', `marks ${addressName(value.address)} as ${effect}. ${GOVERNANCE_ONLY}`);
    }
  }
}

function sendPart({ fromAddress, toAddress, amount }: MessageValue<'Send'>): Part {
  const [from, to, what] = [addressParty(fromAddress), addressParty(toAddress), coinsText(amount)];
  const isLost = to.kind === 'backing' || to.kind === 'burn';
  return {
    title: 'Payment',
    summary: sentences(
      `${capital(from.name)} sends ${what} to ${to.name}.`,
      isLost
        ? `Nobody holds a key to ${toAddress}, and this is no deposit: the coins are lost for good.`
        : 'It cannot be undone.',
    ),
    sections: [],
    flows: [{ kind: 'pay', from, to, signer: from, what, terms: [] }],
  };
}

function listPoint(list: AddressListInput): Point {
  const { listId, addresses, whitelist } = list;
  const members = some(addresses, addressName, 'and', 20) || 'nobody';
  return {
    text: `The list ${quote(listId)} holds ${whitelist ? 'only' : 'everyone except'} ${members}.`,
    details: present([authorsWords(list)]),
  };
}

function wordsOf(metadata: CollectionMetadata): Point[] {
  return present([authorsWords(metadata)]).map((text) => ({ text }));
}
