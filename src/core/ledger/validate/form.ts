/** What the chain checks of a message before it reads any state. */
import type { Msg } from '../../protocol/messages.js';
import { CODES } from '../codes.js';
import { asUpdate } from '../collection/update.js';
import type { Place } from '../refusals.js';
import { checkAddress, checkNumericId } from './basics.js';
import { checkCollectionUpdate } from './collection.js';
import { checkAddressLists, checkGovernance, checkSend } from './global-messages.js';
import {
  checkApprovalNamed,
  checkPurge,
  checkSetApproval,
  checkTransfers,
  checkUserUpdate,
  checkVote,
} from './holder-messages.js';

export function checkForm(msg: Msg, root: Place): void {
  const { value } = msg;
  if ('creator' in value) checkAddress(value.creator, root.at('creator'));
  if ('authority' in value) checkGovernance(value.authority, root);
  if ('collectionId' in value) checkNumericId(value.collectionId, root.at('collectionId'));
  if ('storeId' in value) checkRealId(value.storeId, root.at('storeId'));
  if ('storeId' in value) checkNumericId(value.storeId, root.at('storeId'));
  checkFields(msg, root);
}

function checkFields(msg: Msg, root: Place): void {
  switch (msg.type) {
    case 'TransferTokens':
      checkTransfers(msg.value, root);
      break;
    case 'UpdateUserApprovals':
      checkUserUpdate(msg.value, root);
      break;
    case 'SetIncomingApproval':
    case 'SetOutgoingApproval':
      checkSetApproval(msg.value.approval, root);
      break;
    case 'DeleteIncomingApproval':
    case 'DeleteOutgoingApproval':
      checkApprovalNamed(msg.value.approvalId, root);
      break;
    case 'PurgeApprovals':
      checkPurge(msg.value, root);
      break;
    case 'CastVote':
      checkRealId(msg.value.collectionId, root.at('collectionId'));
      checkVote(msg.value, root);
      break;
    case 'DeleteCollection':
      checkRealId(msg.value.collectionId, root.at('collectionId'));
      break;
    case 'CreateAddressLists':
      checkAddressLists(msg.value.addressLists, root);
      break;
    case 'SetDynamicStoreValue':
      checkAddress(msg.value.address, root.at('address'));
      break;
    case 'SetReservedProtocolAddress':
      checkAddress(msg.value.address, root.at('address'), CODES.invalid);
      break;
    case 'Send':
      checkSend(msg.value, root);
      break;
    default: {
      const update = asUpdate(msg);
      if (update) checkCollectionUpdate(update, root);
    }
  }
}

function checkRealId(id: bigint, place: Place): void {
  if (id === 0n)
    place.fault(CODES.invalid, 'In this message, 0 does not stand for the newest id.', 'Give the real id.');
}
