/** Denoms that name no coin, or a coin that approvals may not move, or the old USDC. */
import { asUpdate } from '../../ledger/collection/update.js';
import { ALIAS_PREFIX, backingOf, parseAliasDenom } from '../../ledger/paths.js';
import { isAllowedDenom } from '../../ledger/transfer/payments.js';
import { COINS, type CoinInfo, coinBySymbol, knownCoin, USDC, USDC_NOBLE } from '../../protocol/coins.js';
import { quote } from '../../text/quote.js';
import { joinPath } from '../stand-ins.js';
import { approvalsOf, type PlacedApproval } from './approvals-of.js';
import { defineRule, type Lead, type Scene } from './rule.js';

const CODES = ['denom_is_symbol', 'denom_not_allowed', 'denom_unknown', 'deprecated_usdc'] as const;

interface Mention {
  readonly denom: string;
  readonly use: 'payment' | 'backing' | 'escrow' | 'send' | 'filter';
  readonly isNew: boolean;
  /** The collection whose approval pays in it, where its id is known. */
  readonly collectionId?: bigint | undefined;
  path(): string;
}

const CONSEQUENCES: Record<Mention['use'], string> = {
  payment: 'every transfer that has to pay it will fail',
  backing: 'nobody can ever deposit',
  escrow: 'the escrow cannot be funded',
  send: 'the send will fail',
  filter: 'no real payment will match it',
};

export const denoms = defineRule(CODES, function* (scene) {
  let toldOfOldUsdc = false;
  for (const mention of mentionsIn(scene)) {
    const lead = judge(mention, scene);
    if (lead) yield lead;
    else if (
      mention.denom === USDC_NOBLE.denom &&
      !toldOfOldUsdc &&
      (mention.use === 'payment' || mention.use === 'backing')
    ) {
      toldOfOldUsdc = true;
      yield {
        code: 'deprecated_usdc',
        severity: mention.isNew ? 'warning' : 'info',
        path: mention.path(),
        message:
          'It uses USDC.n, the older USDC by way of Noble. That can still be spent, but is deprecated, and is not the same coin as USDC.',
        fix: `For anything new, use ${USDC.denom}${mention.use === 'backing' ? ', and its backing address' : ''}.`,
      };
    }
  }
});

function judge(
  { denom, use, collectionId, path }: Mention,
  { state }: Scene,
): Lead<(typeof CODES)[number]> | undefined {
  const known = knownCoin(denom) !== undefined;
  if (known && use !== 'payment') return undefined;
  const own = parseAliasDenom(denom)?.collectionId;
  const movable = isAllowedDenom(state, denom) && (own !== undefined || !denom.startsWith(ALIAS_PREFIX));
  const refused = use === 'payment' && (!movable || (own !== undefined && own === collectionId));
  if (known && !refused) return undefined;
  const meant = known ? undefined : coinMeant(denom);
  const common = { severity: 'critical', path: path() } as const;
  if (meant) {
    const fix = `Write "${meant.denom}", and the amount in base units: 1 ${meant.symbol} is 10^${meant.decimals}.`;
    return {
      ...common,
      code: 'denom_is_symbol',
      message: `${quote(denom)} is not a denom on this chain, so ${CONSEQUENCES[use]}.`,
      fix,
    };
  }
  if (refused) {
    const cause =
      own === undefined
        ? 'The chain does not let approvals move'
        : 'An approval may not pay in an alias of its own tokens,';
    const allowed = COINS.filter((coin) => isAllowedDenom(state, coin.denom)).map(({ symbol }) => symbol);
    const fix = `Use the denom of an allowed coin (${allowed.join(', ')}), or another collection's badgeslp: alias.`;
    return { ...common, code: 'denom_not_allowed', message: `${cause} ${quote(denom)}, so ${CONSEQUENCES[use]}.`, fix };
  }
  if (use === 'payment' || /^badges(?:lp)?:\d+:/.test(denom)) return undefined;
  const message = `${quote(denom)} is not a coin that is known on BitBadges. If no such coin exists, ${CONSEQUENCES[use]}.`;
  return {
    code: 'denom_unknown',
    severity: 'warning',
    path: path(),
    message,
    fix: 'Compare it with a balance that holds the coin.',
  };
}

/** The coin behind a symbol, another chain's name for its base unit, or its denom in the wrong case. */
function coinMeant(denom: string): CoinInfo | undefined {
  const text = denom.trim().replace(/^(?:\$|ibc\/(?=[a-z.]{3,10}$))/i, '');
  const bySymbol = coinBySymbol(text) ?? (/^u/i.test(text) ? coinBySymbol(text.slice(1)) : undefined);
  return (
    bySymbol ??
    COINS.find((coin) => [text, `ibc/${text}`].some((form) => form.toLowerCase() === coin.denom.toLowerCase()))
  );
}

function mentionsIn(scene: Scene): Mention[] {
  const mentions: Mention[] = [];
  for (const design of scene.designs) {
    const denom = backingOf(design.collection)?.conversion?.sideA?.denom;
    const path = (): string => design.pathOf('invariants', '.cosmosCoinBackedPath.conversion.sideA.denom');
    if (denom) mentions.push({ denom, use: 'backing', isNew: design.origin === 'created', path });
  }
  for (const { msg, path } of scene.messages) {
    const [use, field, coins] =
      msg.type === 'Send'
        ? (['send', 'amount', msg.value.amount] as const)
        : (['escrow', 'mintEscrowCoinsToTransfer', asUpdate(msg)?.mintEscrowCoinsToTransfer ?? []] as const);
    for (const [index, { denom }] of coins.entries())
      mentions.push({ denom, use, isNew: true, path: () => joinPath(path, `${field}[${index}].denom`) });
  }
  return [...mentions, ...approvalsOf(scene).flatMap(mentionsBy)];
}

function mentionsBy({ approval, design, isNew, pathTo }: PlacedApproval): Mention[] {
  const collectionId = design?.collection.collectionId;
  const mentions: Mention[] = [];
  approval.approvalCriteria?.coinTransfers.forEach(({ coins }, at) => {
    coins.forEach(({ denom }, index) => {
      const path = (): string => pathTo(`approvalCriteria.coinTransfers[${at}].coins[${index}].denom`);
      mentions.push({ denom, use: 'payment', isNew, collectionId, path });
    });
  });
  approval.approvalCriteria?.userApprovalSettings?.allowedDenoms.forEach((denom, index) => {
    const path = (): string => pathTo(`approvalCriteria.userApprovalSettings.allowedDenoms[${index}]`);
    mentions.push({ denom, use: 'filter', isNew, path });
  });
  return mentions;
}
