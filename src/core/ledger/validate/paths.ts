/** The form of wrapper, alias and backed paths. */
import type {
  AliasPath,
  ConversionWithoutDenom,
  CosmosCoinWrapperPathAddObject,
  InvariantsAddObject,
  MsgUniversalUpdateCollection,
} from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { isBankDenom } from '../bank.js';
import { CODES } from '../codes.js';
import { ID_PLACEHOLDER, wrappedDenom } from '../paths.js';
import type { Place } from '../refusals.js';
import { checkBalances, forEachRepeat } from './basics.js';

const LONGEST_BACKING_DENOM = 1024;

export function checkPaths(update: MsgUniversalUpdateCollection, root: Place): void {
  const wrappers = update.cosmosCoinWrapperPathsToAdd.map((path, index) => {
    const place = root.at('cosmosCoinWrapperPathsToAdd', index);
    checkNamedPath(path, place);
    checkPlaceholder(path, place);
    return { denom: path.denom, place };
  });
  const aliases = update.aliasPathsToAdd.map((path, index) => {
    const place = root.at('aliasPathsToAdd', index);
    checkNamedPath(path, place);
    return { denom: path.denom, place };
  });
  forEachRepeat(
    [...wrappers, ...aliases],
    ({ denom }) => denom,
    ({ denom, place }) => {
      place.at('denom').fault(CODES.invalid, `Two paths have the denom ${quote(denom)}.`, 'Give each its own denom.');
    },
  );
  if (update.invariants) checkBackedPath(update.invariants, root.at('invariants'));
}

function checkNamedPath({ denom, symbol, conversion, denomUnits }: AliasPath, place: Place): void {
  const at = place.at('denom');
  if (!denom) at.fault(CODES.invalid, 'The path has no denom.', 'Name its base unit, such as "utoken".');
  else if (checkName(denom, at) && !makesBankDenom(denom)) {
    at.fault(CODES.invalid, `${quote(denom)} makes no bank denom.`, 'Keep it short, with braces only in one "{id}".');
  }
  checkName(symbol, place.at('symbol'));
  checkConversion(conversion, place.at('conversion'));
  const [tokens, ...others] = conversion?.sideB ?? [];
  if (tokens && (others.length > 0 || tokens.tokenIds.length > 1 || tokens.ownershipTimes.length > 1)) {
    const fix = 'Give one balance, with one range of ids and one of times.';
    place.at('conversion').at('sideB').fault(CODES.invalid, 'The path stands for more than one block of tokens.', fix);
  }
  checkUnits(denomUnits, place.at('denomUnits'));
}

function checkUnits(units: AliasPath['denomUnits'], list: Place): void {
  units.forEach(({ symbol, decimals }, index) => {
    checkName(symbol, list.at(index).at('symbol'));
    if (decimals > 0n) return;
    const fix = "Use 1 or more; the path's own symbol names the base unit.";
    list.at(index).at('decimals').fault(CODES.invalid, 'A display unit cannot have 0 decimals.', fix);
  });
  forEachRepeat(
    units,
    ({ decimals }) => decimals,
    ({ decimals }, index) => {
      list.at(index).at('decimals').fault(CODES.invalid, `Two units have ${decimals} decimals.`, 'Keep one of them.');
    },
  );
  if (units.filter(({ isDefaultDisplay }) => isDefaultDisplay).length > 1) {
    list.fault(CODES.invalid, 'More than one unit is the default.', 'Set isDefaultDisplay on one.');
  }
}

function checkName(name: string, place: Place): boolean {
  if (/^[a-zA-Z_{}-]*$/.test(name)) return true;
  const fix = 'Use letters, "_" and "-". Digits are not allowed.';
  place.fault(CODES.invalid, `${quote(name)} has a character that a denom or symbol may not hold.`, fix);
  return false;
}

function checkPlaceholder(path: CosmosCoinWrapperPathAddObject, place: Place): void {
  if (path.denom.includes(ID_PLACEHOLDER) === path.allowOverrideWithAnyValidToken) return;
  const message = 'A wrapper has "{id}" in its denom exactly when it sets allowOverrideWithAnyValidToken.';
  place.at('allowOverrideWithAnyValidToken').fault(CODES.invalid, message, 'Use both, or neither.');
}

function checkConversion(conversion: ConversionWithoutDenom | undefined, place: Place): void {
  if (!conversion) {
    place.fault(CODES.invalid, 'The path has no conversion.', 'Give sideA, the coins, and sideB, the tokens.');
    return;
  }
  if (!conversion.sideA?.amount) {
    place.at('sideA').fault(CODES.invalid, 'The conversion yields no coins.', 'Give sideA an amount above zero.');
  }
  checkBalances(conversion.sideB, place.at('sideB'));
  if (conversion.sideB.length === 0) {
    place.at('sideB').fault(CODES.invalid, 'The conversion takes no tokens.', 'Give sideB a balance.');
  }
}

function checkBackedPath({ cosmosCoinBackedPath: path, maxSupplyPerId }: InvariantsAddObject, invariants: Place): void {
  if (!path) return;
  const place = invariants.at('cosmosCoinBackedPath').at('conversion');
  const denom = path.conversion?.sideA?.denom;
  const at = place.at('sideA').at('denom');
  if (denom === '') at.fault(CODES.invalid, 'No coin backs the tokens.', 'Give the denom of the backing coin.');
  checkConversion(path.conversion, place);
  if (denom && Buffer.byteLength(denom) > LONGEST_BACKING_DENOM) {
    at.fault(CODES.pathTooLong, 'The denom is too long.', 'Give the denom of the backing coin.');
  }
  if (maxSupplyPerId > 0n) {
    const message = 'A backed collection cannot cap its supply, which follows the deposits.';
    invariants.at('maxSupplyPerId').fault(CODES.invalid, message, 'Set it to "0", and limit the deposit approval.');
  }
}

function makesBankDenom(pathDenom: string): boolean {
  return pathDenom.split(ID_PLACEHOLDER).length <= 2 && isBankDenom(wrappedDenom(1n, pathDenom, 1n));
}
