/** The form of EVM queries. */
import { isAddress } from '../../protocol/addresses.js';
import type { EVMQueryChallenge } from '../../protocol/schema/index.js';
import { listOf, quote } from '../../text/quote.js';
import { CODES } from '../codes.js';
import type { Place } from '../refusals.js';

const MOST_QUERIES = 10;
const MOST_GAS = 500_000n;
const OPERATORS = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte'];
const PLACEHOLDERS = /\$(?:collectionId|recipients?|initiator|sender)/g;

export function checkEvmQueries(queries: readonly EVMQueryChallenge[], place: Place): void {
  if (queries.length > MOST_QUERIES) {
    place.fault(CODES.invalid, `There are ${queries.length} EVM queries.`, `Keep at most ${MOST_QUERIES}.`);
  }
  for (const [index, query] of queries.entries()) checkQuery(query, place.at(index));
}

function checkQuery(query: EVMQueryChallenge, place: Place): void {
  const { calldata, expectedResult, comparisonOperator: operator, gasLimit } = query;
  const contract = query.contractAddress.trim();
  if (!/^0x[0-9a-f]{40}$/i.test(contract) && !isAddress(contract)) {
    const code = query.contractAddress === '' || /^0x/i.test(contract) ? CODES.invalid : CODES.badAddress;
    const fix = 'Give 0x and 40 hex digits, or a bb1… address.';
    place.at('contractAddress').fault(code, `${quote(contract, 44)} is not the address of a contract.`, fix);
  }
  if (hexBytes(calldata.replace(PLACEHOLDERS, '0'.repeat(64))) < 4) {
    const fix = 'Write a selector of 8 hex digits, then hex arguments or placeholders such as $initiator.';
    place.at('calldata').fault(CODES.invalid, 'The calldata is not 4 or more whole bytes of hex.', fix);
  }
  if (hexBytes(expectedResult) < 0) {
    place
      .at('expectedResult')
      .fault(CODES.invalid, 'The result is not whole bytes of hex.', 'Write two digits a byte.');
  }
  if (operator && !OPERATORS.includes(operator)) {
    const fix = `Use ${listOf(OPERATORS, 'or')}.`;
    place.at('comparisonOperator').fault(CODES.invalid, `${quote(operator)} is not a comparison.`, fix);
  }
  if (gasLimit > MOST_GAS) {
    place.at('gasLimit').fault(CODES.invalid, `A query may not use ${gasLimit} gas.`, `Use at most ${MOST_GAS}.`);
  }
}

/** How many bytes the text spells in hex, or -1. */
function hexBytes(text: string): number {
  const digits = text.trim().replace(/^0x/, '');
  return digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits) ? digits.length / 2 : -1;
}
