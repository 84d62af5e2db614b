/** A manager who can freeze or delete the collection. */
import { hasMember } from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { firstAllowed } from '../facts/powers.js';
import { isRecovery } from '../facts/routes.js';
import { collectionRule } from './rule.js';
import { whenText } from './wording.js';

export const managerHalts = collectionRule(
  ['manager_can_freeze', 'manager_can_delete', 'collection_archived'],
  function* (design, { now }) {
    const { manager, collectionPermissions: permissions, isArchived } = design.collection;
    if (design.isFaulty('collectionPermissions')) return;
    const backed = backingOf(design.collection) !== undefined;
    const lock = (name: string): { path: string; fix: string } => ({
      path: design.pathOf('collectionPermissions', `.${name}`),
      fix: `Unless that is meant, set ${name} to one entry whose permanentlyForbiddenTimes are all time.`,
    });
    const freezes = manager ? firstAllowed(permissions?.canArchiveCollection, now) : undefined;
    if (isArchived) {
      const forGood = freezes === undefined;
      const message = `The collection is archived, so no token can move${forGood ? ', and nobody can ever undo that' : ' until the manager undoes that'}.`;
      const fix = 'Unless that is meant, set isArchived to false.';
      yield {
        code: 'collection_archived',
        severity: forGood ? 'critical' : 'warning',
        path: design.pathOf('isArchived'),
        message,
        fix,
      };
    } else if (freezes !== undefined) {
      // Whoever can take all the funds back gains nothing by freezing them: it is the owner's pause.
      const isOwner = backed && design.usable.some((route) => isRecovery(route) && hasMember(route.by, manager));
      const message = `The manager can stop all ${backed ? 'withdrawals' : 'transfers'} by archiving${whenText(freezes, now)}.`;
      const advice = isOwner
        ? { path: lock('canArchiveCollection').path, fix: "None: it is the owner's pause." }
        : lock('canArchiveCollection');
      yield { code: 'manager_can_freeze', severity: isOwner ? 'info' : 'warning', message, ...advice };
    }
    const deletes = manager ? firstAllowed(permissions?.canDeleteCollection, now) : undefined;
    if (deletes === undefined) return;
    const stranded = backed
      ? ' A chain before release v35 allows it while it holds deposits, which are then lost.'
      : '';
    const message = `The manager can delete the collection and every balance in it${whenText(deletes, now)}.${stranded}`;
    yield { code: 'manager_can_delete', severity: 'warning', message, ...lock('canDeleteCollection') };
  },
);
