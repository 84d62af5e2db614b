/** The form of the messages that belong to no collection. */
import { GOVERNANCE_ADDRESS, isAddress, MINT } from '../../protocol/addresses.js';
import type { MessageValue } from '../../protocol/messages.js';
import type { AddressListInput } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { isStorableName, parseListId } from '../address-lists.js';
import { checkPayable, isBankDenom } from '../bank.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';
import type { StateReader } from '../tables.js';
import { checkAddress, checkDistinctAddresses, checkUri } from './basics.js';

const RESERVED_LIST_IDS = new Set(['', MINT, 'Manager', 'None', 'AllWithoutMint']);
const NAME_FIX = 'Choose a name of letters and digits.';

export function checkAddressLists(lists: readonly AddressListInput[], root: Place): void {
  lists.forEach(({ listId, uri, addresses }, index) => {
    const place = root.at('addressLists', index);
    if (RESERVED_LIST_IDS.has(listId) || /[:!]/.test(listId) || isAddress(listId.toLowerCase())) {
      place.at('listId').fault(CODES.badAddress, `A stored list cannot be called ${quote(listId)}.`, NAME_FIX);
    }
    checkUri(uri, place.at('uri'));
    for (const [at, address] of addresses.entries()) checkAddress(address, place.at('addresses', at));
    checkDistinctAddresses(addresses, place.at('addresses'));
  });
}

export function checkListIdsFree(lists: readonly AddressListInput[], state: StateReader, root: Place): void {
  const earlier = new Set<string>();
  lists.forEach(({ listId }, index) => {
    const place = root.at('addressLists', index).at('listId');
    if (!isStorableName(listId)) {
      place.fault(CODES.badListId, `A stored list cannot be called ${quote(listId)}.`, NAME_FIX);
    } else if (earlier.has(listId) || parseListId(listId) || state.get('addressList', [listId])) {
      place.fault(
        CODES.listExists,
        `The list id ${quote(listId)} is taken, and lists never change.`,
        'Choose another.',
      );
    }
    earlier.add(listId);
  });
}

export function checkGovernance(authority: string, root: Place): void {
  if (authority === GOVERNANCE_ADDRESS) return;
  root.at('authority').fault(CODES.notGovernance, 'Only governance may send this message.', 'Submit it in a proposal.');
}

export function checkSend({ fromAddress, toAddress, amount: coins }: MessageValue<'Send'>, root: Place): void {
  checkAddress(fromAddress, root.at('fromAddress'), CODES.badBankAddress);
  checkAddress(toAddress, root.at('toAddress'), CODES.badBankAddress);
  if (coins.length === 0) root.at('amount').fault(CODES.badCoins, 'There is nothing to send.', 'List a coin.');
  coins.forEach(({ denom, amount }, index) => {
    const place = root.at('amount', index);
    if (amount <= 0n)
      place.at('amount').fault(CODES.badCoins, `It sends ${amount} coins.`, 'Use an amount above zero.');
    if (!isBankDenom(denom)) {
      place.at('denom').fault(CODES.badCoins, `${quote(denom)} is not a bank denom.`, 'Use a denom such as "ubadge".');
    } else if (denom <= (coins[index - 1]?.denom ?? '')) {
      place.fault(CODES.badCoins, 'The coins are out of order, or repeat a denom.', 'Sort them by denom, each once.');
    }
  });
  checkPayable(toAddress, root.at('toAddress'));
}
