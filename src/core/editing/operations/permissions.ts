import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { fingerprint } from '../../protocol/hash.js';
import { FULL, subtractRanges } from '../../protocol/ranges.js';
import { type ActionPermission, CollectionPermissions, create } from '../../protocol/schema/index.js';
import { FROZEN } from '../../templates/parts/permissions.js';
import { defineOperation, patched, withFields } from '../operation.js';

type Name = keyof CollectionPermissions;

const NAMES = Object.keys(FROZEN) as [Name, ...Name[]];
const NONE_LOCKED = create(CollectionPermissions, {});

/** What each preset locks. It leaves the rest as it is on the chain, which for a new collection is open. */
const PRESETS = {
  'fully-immutable': NAMES,
  'locked-approvals': NAMES.filter((name) => !/Metadata$/.test(name)),
  'manager-controlled': ['canDeleteCollection'],
  open: [],
} satisfies Record<string, Name[]>;

export const setPermissions = defineOperation({
  op: 'set_permissions',
  summary:
    'Sets what the manager may still change: a preset, then permissions in proto JSON, then the names in lock, which are forbidden for ever. ' +
    'fully-immutable locks all, locked-approvals all but metadata, manager-controlled only deletion.',
  params: z.strictObject({
    preset: z.enum(Object.keys(PRESETS) as [keyof typeof PRESETS]).optional(),
    permissions: field.anyObject.optional(),
    lock: z.array(z.enum(NAMES)).optional(),
  }),
  example: { preset: 'locked-approvals', lock: ['canUpdateTokenMetadata'] },
  apply(design, { preset, permissions, lock }, path) {
    if (!preset && !permissions && !lock)
      throw invalidInput(path, 'it changes nothing.', 'Give preset, permissions or lock.');
    const start = preset
      ? locked(design.base?.collectionPermissions ?? NONE_LOCKED, PRESETS[preset])
      : (design.fields.collectionPermissions ?? NONE_LOCKED);
    const given = patched(CollectionPermissions, start, permissions ?? {}, `${path}.permissions`);
    return withFields(design, { collectionPermissions: locked(given, lock ?? []) });
  },
});

function locked(permissions: CollectionPermissions, names: readonly Name[]): CollectionPermissions {
  return {
    ...permissions,
    ...Object.fromEntries(names.map((name) => [name, lockedEntries(permissions[name], FROZEN[name])])),
  };
}

/** The first entry that covers a point decides it, so each must be tightened: one more at the end would not do. */
function lockedEntries(entries: readonly ActionPermission[], lockAll: readonly ActionPermission[]): ActionPermission[] {
  const scopeOf = (entry: ActionPermission | undefined): string =>
    fingerprint({ ...entry, permanentlyPermittedTimes: 0, permanentlyForbiddenTimes: 0 });
  const tightened = entries.map((entry) => ({
    ...entry,
    permanentlyForbiddenTimes: subtractRanges(FULL, entry.permanentlyPermittedTimes),
  }));
  return entries.some((entry) => scopeOf(entry) === scopeOf(lockAll[0])) ? tightened : [...tightened, ...lockAll];
}
