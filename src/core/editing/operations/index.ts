import type { Operation } from '../operation.js';
import * as approvals from './approvals.js';
import * as basics from './basics.js';
import * as metadata from './metadata.js';
import * as paths from './paths.js';
import { setPermissions } from './permissions.js';
import { setPrice } from './price.js';
import * as transfers from './transfers.js';

export const OPERATIONS: readonly Operation[] = [
  basics.setStandards,
  basics.setTokenIds,
  metadata.setCollectionMetadata,
  metadata.setTokenMetadata,
  basics.setCustomData,
  approvals.addApproval,
  approvals.updateApproval,
  setPrice,
  metadata.setApprovalMetadata,
  approvals.removeApproval,
  paths.addAliasPath,
  paths.addWrapperPath,
  paths.removePath,
  transfers.addTransfer,
  transfers.removeTransfer,
  basics.setEscrow,
  basics.setInvariants,
  basics.setDefaultBalances,
  setPermissions,
  basics.setManager,
  basics.setArchived,
];
