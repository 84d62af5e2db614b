import type { CollectionPermissions } from '../../protocol/schema/index.js';

export interface PowerEntry {
  readonly name: keyof CollectionPermissions;
  /** Follows "can". */
  readonly action: string;
}

/** What each permission governs, gravest first. */
export const POWERS: readonly PowerEntry[] = [
  { name: 'canUpdateCollectionApprovals', action: 'change the transfer rules (approvals)' },
  { name: 'canArchiveCollection', action: 'freeze or unfreeze all transfers (archive)' },
  { name: 'canDeleteCollection', action: 'delete the collection and every balance in it' },
  { name: 'canUpdateValidTokenIds', action: 'add token ids' },
  { name: 'canUpdateManager', action: 'hand the manager role to someone else' },
  { name: 'canUpdateCollectionMetadata', action: "change the collection's name, description and image" },
  { name: 'canUpdateTokenMetadata', action: "change the tokens' names, descriptions and images" },
  { name: 'canUpdateStandards', action: 'change the standards that it claims' },
  { name: 'canUpdateCustomData', action: 'change its custom data' },
  { name: 'canAddMoreAliasPaths', action: 'add coin aliases' },
  { name: 'canAddMoreCosmosCoinWrapperPaths', action: 'add ways to wrap tokens as coins' },
];
