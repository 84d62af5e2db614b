import type { CollectionPermissions } from '../../protocol/schema/index.js';
import type { Power } from './explanation.js';

export interface PowerEntry extends Pick<Power, 'label' | 'action'> {
  readonly name: keyof CollectionPermissions;
}

/** What each permission governs, gravest first. */
export const POWERS: readonly PowerEntry[] = [
  { name: 'canUpdateCollectionApprovals', label: 'Transfer rules', action: 'change the transfer rules (approvals)' },
  { name: 'canArchiveCollection', label: 'Freezing', action: 'freeze or unfreeze all transfers (archive)' },
  { name: 'canDeleteCollection', label: 'Deletion', action: 'delete the collection and every balance in it' },
  { name: 'canUpdateValidTokenIds', label: 'Token ids', action: 'add token ids' },
  { name: 'canUpdateManager', label: 'Manager', action: 'hand the manager role to someone else' },
  {
    name: 'canUpdateCollectionMetadata',
    label: 'Collection metadata',
    action: "change the collection's name, description and image",
  },
  {
    name: 'canUpdateTokenMetadata',
    label: 'Token metadata',
    action: "change the tokens' names, descriptions and images",
  },
  { name: 'canUpdateStandards', label: 'Standards', action: 'change the standards that it claims' },
  { name: 'canUpdateCustomData', label: 'Custom data', action: 'change its custom data' },
  { name: 'canAddMoreAliasPaths', label: 'Aliases', action: 'add coin aliases' },
  { name: 'canAddMoreCosmosCoinWrapperPaths', label: 'Wrappers', action: 'add ways to wrap tokens as coins' },
];
