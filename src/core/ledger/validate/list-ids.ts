/** The rules for list ids. */
import { addressFault, isAddress } from '../../protocol/addresses.js';
import { quote } from '../../text/quote.js';
import {
  isStorableName,
  listedNames,
  parseApprovalIds,
  parseListId,
  resolveList,
  splitNegation,
} from '../address-lists.js';
import { LIST_FIELDS } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Permission, Scope } from '../permissions/rules.js';
import type { Place } from '../refusals.js';
import type { StateReader } from '../tables.js';
import { checkAddress, isUpperCaseAddress } from './basics.js';

const GRAMMAR = 'Use "All", "Mint", "!Mint", addresses joined by ":", or the id of a stored list.';
const LIKE_AN_ADDRESS = /^(?:bb1|0x[0-9a-f]{30}|[a-z]+1[a-z0-9]{38})/i;

export function checkListCase(listId: string, place: Place): void {
  const shouted = listId.includes('BB1') ? listedNames(listId).find(isUpperCaseAddress) : undefined;
  if (shouted) checkAddress(shouted, place);
}

/** Without a state, a list is missing only if it cannot be stored or is a mistyped address. */
export function checkScopeLists(scope: Scope, state: StateReader | undefined, place: Place): void {
  for (const field of LIST_FIELDS) {
    const listId = scope[field];
    if (listId === undefined || (state ? resolveList(listId, state) : mayResolve(listId))) continue;
    reportMissing(listId, place.at(field));
  }
}

export function checkListsExist(scopes: readonly Scope[], state: StateReader | undefined, place: Place): void {
  for (const [index, scope] of scopes.entries()) checkScopeLists(scope, state, place.at(index));
}

export function checkPermissionLists(
  permissions: readonly Permission[],
  state: StateReader | undefined,
  place: Place,
): void {
  const scopes = permissions.filter((permission) => 'approvalId' in permission);
  scopes.forEach(({ approvalId }, index) => {
    if (parseApprovalIds(approvalId)) return;
    const message = `${quote(approvalId)} names no approval ids: "AllWithout" takes only addresses.`;
    place.at(index).at('approvalId').fault(CODES.noList, message, 'Write "!x" for every approval id but x.');
  });
  checkListsExist(scopes, state, place);
}

/** The chain never resolves the lists of a collection's defaults, where a mistyped address would stay for good. */
export function checkNoMistypedAddress(scopes: readonly Scope[], place: Place): void {
  scopes.forEach((scope, index) => {
    for (const field of LIST_FIELDS) {
      const listId = scope[field];
      if (listId && !parseListId(listId) && mistypedIn(listId)) reportMissing(listId, place.at(index).at(field));
    }
  });
}

function mistypedIn(listId: string): string | undefined {
  return listedNames(listId).find((name) => !isAddress(name) && LIKE_AN_ADDRESS.test(name));
}

function mayResolve(listId: string): boolean {
  if (parseListId(listId)) return true;
  return isStorableName(splitNegation(listId).name) && !mistypedIn(listId);
}

function reportMissing(listId: string, place: Place): void {
  const mistyped = mistypedIn(listId);
  if (mistyped) {
    const { cause, fix } = addressFault(mistyped);
    place.fault(CODES.noList, `The list id names no list: ${cause}`, fix);
  } else if (isStorableName(splitNegation(listId).name)) {
    place.fault(
      CODES.noList,
      `There is no stored address list ${quote(listId)}.`,
      `${GRAMMAR} A stored list must be created first.`,
    );
  } else place.fault(CODES.noList, `${quote(listId)} is not a list id.`, GRAMMAR);
}
