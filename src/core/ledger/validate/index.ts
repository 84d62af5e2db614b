import type { Msg } from '../../protocol/messages.js';
import { foresee } from '../collection/foresee.js';
import { asUpdate } from '../collection/update.js';
import type { Refusal } from '../outcome.js';
import { Place } from '../refusals.js';
import { EMPTY_STATE } from '../tables.js';
import { checkForm } from './form.js';
import { checkListIdsFree } from './global-messages.js';
import { checkPrecalculationParty, checkPurgeParty } from './holder-messages.js';
import { checkListsExist, checkScopeLists } from './list-ids.js';
import { checkNewUserPermissions } from './permissions.js';

const MOST_FAULTS = 1000;

/**
 * Everything for which the chain would refuse a message whatever its state, in the order in which the chain would
 * come upon it. A list id that is a mistyped address counts too. Paths start from the message's value.
 */
export function validateMessage(msg: Msg): Refusal[] {
  const faults: Refusal[] = [];
  const malformed = new Set<string | undefined>();
  checkForm(
    msg,
    new Place((fault) => {
      malformed.add(fault.path);
      if (faults.length < MOST_FAULTS) faults.push(fault);
    }),
  );
  checkConsequences(
    msg,
    new Place((fault) => {
      // A field that is malformed breaks later rules as a matter of course.
      if (!malformed.has(fault.path) && faults.length < MOST_FAULTS) faults.push(fault);
    }),
  );
  return faults;
}

/** The rules that the handlers apply after reading state, but which no state could satisfy. */
function checkConsequences(msg: Msg, root: Place): void {
  switch (msg.type) {
    case 'TransferTokens':
      msg.value.transfers.forEach((transfer, index) => {
        transfer.toAddresses.every((to) => checkPrecalculationParty(transfer, to, root.at('transfers', index)));
      });
      break;
    case 'UpdateUserApprovals': {
      const { value } = msg;
      if (value.updateOutgoingApprovals)
        checkListsExist(value.outgoingApprovals, undefined, root.at('outgoingApprovals'));
      if (value.updateIncomingApprovals)
        checkListsExist(value.incomingApprovals, undefined, root.at('incomingApprovals'));
      if (value.updateUserPermissions && value.userPermissions) {
        checkNewUserPermissions(value.userPermissions, undefined, root.at('userPermissions'));
      }
      break;
    }
    case 'SetIncomingApproval':
    case 'SetOutgoingApproval':
      if (msg.value.approval) checkScopeLists(msg.value.approval, undefined, root.at('approval'));
      break;
    case 'PurgeApprovals':
      checkPurgeParty(msg.value, root);
      break;
    case 'CreateAddressLists':
      checkListIdsFree(msg.value.addressLists, EMPTY_STATE, root);
      break;
    default: {
      const update = asUpdate(msg);
      if (update) foresee(update, root);
    }
  }
}
