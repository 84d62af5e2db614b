/** The messages that create or change a collection. */
import { COLLECTION_LEVEL } from '../../ledger/approvals.js';
import type { CollectionUpdate } from '../../ledger/collection/update.js';
import { backingOf } from '../../ledger/paths.js';
import { sameValue } from '../../ledger/same-value.js';
import { formatTokenIds } from '../../ledger/units.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { listOf, quote } from '../../text/quote.js';
import { collectionPart, drawingOf, natureOf, powerSections, ruleSections } from './collection.js';
import type { Part, Point, Section } from './explanation.js';
import { gatesOf } from './holder-gates.js';
import { authorsWords, type Placeholders } from './metadata.js';
import { coinsText } from './payments.js';
import { addressName, capital, plural, present, sentences, some } from './phrases.js';
import { powersOf } from './powers.js';
import { gravestOf, pointsOf, ruleBookOf } from './rule-book.js';
import type { Setting } from './scene.js';
import { pathPoints, standardsText, tokenMetadataPoints } from './structure.js';

/** `setting` holds the collection as it will be. */
export function creationPart(update: CollectionUpdate, setting: Setting, placeholders: Placeholders): Part {
  const coins = update.mintEscrowCoinsToTransfer;
  const summary = sentences(
    `${capital(addressName(update.creator))} creates ${natureOf(setting)}.`,
    coins.length > 0 && `It pays ${coinsText(coins)} into the collection's escrow, from which only a rule can pay out.`,
  );
  return {
    title: backingOf(setting.collection) ? 'New coin-backed collection' : 'New collection',
    summary,
    ...collectionPart(setting, placeholders),
  };
}

interface Change {
  /** Follows the signer: "archives it". */
  readonly deed: string;
  readonly points?: readonly Point[];
}

/** `setting` holds the collection as it will be, and `named` says which it is. */
export function updatePart(
  update: CollectionUpdate,
  before: TokenCollection,
  setting: Setting,
  named: string,
  placeholders: Placeholders,
): Part {
  const rules = update.updateCollectionApprovals ? rulesChange(before, setting) : undefined;
  const permissions = permissionsChange(update, before, setting);
  const changes = present([rules, ...fieldChanges(update, setting, placeholders), permissions]);
  const deeds = listOf(changes.map(({ deed }) => deed)) || 'changes nothing';
  const isStranger = setting.standing !== 'unknown' && before.manager !== update.creator;
  const summary = sentences(
    `${capital(addressName(update.creator))} updates ${named}: it ${deeds}.`,
    rules?.gist,
    isStranger && 'The signer is not its manager, so the chain will refuse this.',
  );
  const sections = [
    { title: 'What changes', points: changes.flatMap(({ points = [] }) => points) },
    ...(rules?.sections ?? []),
    ...(permissions?.sections ?? []),
  ];
  return { title: 'Collection update', summary, sections, ...rules?.drawing, ...permissions?.table };
}

function fieldChanges(update: CollectionUpdate, { collection }: Setting, placeholders: Placeholders): Change[] {
  const {
    manager,
    aliasPathsToAdd: aliases,
    cosmosCoinWrapperPathsToAdd: wrappers,
    mintEscrowCoinsToTransfer: coins,
  } = update;
  return present<Change>([
    update.updateIsArchived && {
      deed: update.isArchived
        ? 'archives it, which freezes every transfer'
        : 'unarchives it, so that transfers can run',
    },
    update.updateManager && {
      deed: manager ? `makes ${addressName(manager)} the manager` : 'leaves it with no manager, for good',
    },
    update.updateValidTokenIds &&
      update.validTokenIds.length > 0 && { deed: `sets its ids to ${formatTokenIds(update.validTokenIds)}` },
    coins.length > 0 && { deed: `pays ${coinsText(coins)} into its escrow` },
    update.updateCollectionMetadata && {
      deed: 'replaces its name, description and image',
      points: [{ label: 'Metadata', text: authorsWords(update.collectionMetadata, 300, placeholders) ?? 'None.' }],
    },
    update.updateTokenMetadata && {
      deed: "replaces all its tokens' metadata",
      points: tokenMetadataPoints(update.tokenMetadata, placeholders),
    },
    update.updateStandards && {
      deed: 'replaces its standards',
      points: [{ label: 'Standards', text: standardsText(update.standards) }],
    },
    update.updateCustomData && {
      deed: 'replaces its custom data',
      points: [{ label: 'Custom data', text: `Untrusted text: ${quote(update.customData, 300)}.` }],
    },
    aliases.length + wrappers.length > 0 && {
      deed: `adds ${plural(aliases.length + wrappers.length, 'way')} to use its tokens as a coin`,
      points: pathPoints(aliases, wrappers, collection),
    },
  ]);
}

interface RulesChange extends Change {
  readonly gist: string;
  readonly sections: readonly Section[];
  readonly drawing: Pick<Part, 'flows' | 'rulesLeftOut'>;
}

function rulesChange(before: TokenCollection, setting: Setting): RulesChange {
  const after = setting.collection.collectionApprovals;
  const [old, kept] = [byId(before.collectionApprovals), byId(after)];
  const isSame = (rule: CollectionApproval, other?: CollectionApproval): boolean =>
    sameValue({ ...rule, version: 0n }, { ...other, version: 0n });
  const fresh = after.filter((rule) => !isSame(rule, old.get(rule.approvalId)));
  const gone = before.collectionApprovals.filter((rule) => !isSame(rule, kept.get(rule.approvalId)));
  const level = { ...setting, ...COLLECTION_LEVEL };
  const gates = gatesOf(setting);
  const book = ruleBookOf(fresh, level, gates);
  const groups = [
    ['adds', fresh.filter(({ approvalId }) => !old.has(approvalId))],
    ['changes', fresh.filter(({ approvalId }) => old.has(approvalId))],
    ['removes', gone.filter(({ approvalId }) => !kept.has(approvalId))],
  ] as const;
  const deeds = groups
    .filter(([, rules]) => rules.length > 0)
    .map(
      ([verb, rules]) =>
        `${verb} the ${rules.length > 1 ? 'rules' : 'rule'} ${some(rules, ({ approvalId }) => quote(approvalId))}`,
    );
  return {
    deed:
      setting.standing === 'unknown'
        ? `replaces all its transfer rules with ${plural(after.length, 'rule')}`
        : listOf(deeds) || 'leaves its transfer rules as they are',
    gist: gravestOf(book.described)
      .map(({ gist }) => gist)
      .join(' '),
    sections: [
      ...ruleSections(book, setting).map((section) => ({
        ...section,
        title: `${section.title}: new or changed rules`,
      })),
      {
        title: 'Rules that end, as they were',
        points: pointsOf(ruleBookOf(gone, { ...level, collection: before }, gates), level),
      },
    ],
    drawing: fresh.length > 0 ? drawingOf(book) : {},
  };
}

function byId(rules: readonly CollectionApproval[]): Map<string, CollectionApproval> {
  return new Map(rules.map((rule) => [rule.approvalId, rule]));
}

interface PermissionsChange extends Change {
  readonly sections: readonly Section[];
  readonly table: Pick<Part, 'powers' | 'manager'>;
}

function permissionsChange(
  update: CollectionUpdate,
  before: TokenCollection,
  setting: Setting,
): PermissionsChange | undefined {
  if (
    !update.updateCollectionPermissions ||
    sameValue(before.collectionPermissions, setting.collection.collectionPermissions)
  ) {
    return undefined;
  }
  const isKnown = setting.standing !== 'unknown';
  const earlier = powersOf({ ...setting, collection: before });
  const all = powersOf(setting);
  const locked = all.filter(({ state }, index) => state === 'locked' && earlier[index]?.state !== 'locked');
  const powers = all.filter(({ name }) => isKnown || !update.ownPermission || name === update.ownPermission);
  const manager = isKnown ? setting.collection.manager : undefined;
  return {
    deed:
      locked.length > 0
        ? `gives up for good the power to ${listOf(locked.map(({ action }) => action))}`
        : 'changes its permissions',
    sections: powerSections(powers, manager),
    table: { powers, manager },
  };
}
