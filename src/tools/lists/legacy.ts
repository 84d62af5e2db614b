import { buildClaim } from '../build-claim.js';
import { createClaim } from '../create-claim.js';
import { getClaimSecrets } from '../get-claim-secrets.js';
import { legacyMigrate } from '../legacy-migrate.js';
import { legacyRead } from '../legacy-read.js';
import { legacyWrite } from '../legacy-write.js';
import { search } from '../search.js';
import { searchPlugins } from '../search-plugins.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [
  search,
  searchPlugins,
  buildClaim,
  getClaimSecrets,
  createClaim,
  legacyMigrate,
  legacyRead,
  legacyWrite,
];
