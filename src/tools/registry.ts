import { BadgesmithError } from '../core/errors.js';
import type { Settings } from '../core/settings/index.js';
import { quote } from '../core/text/quote.js';
import { suggest } from '../core/text/suggest.js';
import { build } from './build.js';
import { buildAction } from './build-action.js';
import { buildClaim } from './build-claim.js';
import { check } from './check.js';
import { createClaim } from './create-claim.js';
import { deploy } from './deploy.js';
import { deployConfirm } from './deploy-confirm.js';
import { deployStatus } from './deploy-status.js';
import { editDraft } from './edit-draft.js';
import { explain } from './explain.js';
import { finalizeMetadata } from './finalize-metadata.js';
import { getBalance } from './get-balance.js';
import { getClaimSecrets } from './get-claim-secrets.js';
import { getCollection } from './get-collection.js';
import { getDraft } from './get-draft.js';
import { legacyMigrate } from './legacy-migrate.js';
import { legacyRead } from './legacy-read.js';
import { legacyWrite } from './legacy-write.js';
import { listTemplates } from './list-templates.js';
import { manageBurners } from './manage-burners.js';
import { preview } from './preview.js';
import { sandbox } from './sandbox.js';
import { search } from './search.js';
import { searchDocs } from './search-docs.js';
import { searchPlugins } from './search-plugins.js';
import { simulate } from './simulate.js';
import { siwbbSession } from './siwbb-session.js';
import { siwbbStart } from './siwbb-start.js';
import { siwbbVerify } from './siwbb-verify.js';
import { isListed, type Tool } from './tool.js';
import { vaultBalance } from './vault-balance.js';
import { vaultDeposit } from './vault-deposit.js';
import { vaultWithdraw } from './vault-withdraw.js';
import { verifyOwnership } from './verify-ownership.js';

/** Every tool, in the order in which clients list them. */
export const TOOLS: readonly Tool[] = [
  listTemplates,
  build,
  editDraft,
  buildAction,
  getDraft,
  check,
  explain,
  simulate,
  preview,
  getCollection,
  getBalance,
  searchDocs,
  deploy,
  deployStatus,
  deployConfirm,
  finalizeMetadata,
  manageBurners,
  vaultBalance,
  vaultDeposit,
  vaultWithdraw,
  siwbbStart,
  siwbbVerify,
  siwbbSession,
  verifyOwnership,
  sandbox,
  search,
  searchPlugins,
  buildClaim,
  getClaimSecrets,
  createClaim,
  legacyMigrate,
  legacyRead,
  legacyWrite,
];

export function listedTools(settings: Settings): Tool[] {
  return TOOLS.filter((tool) => isListed(tool, settings));
}

export function findTool(name: string, settings: Settings): Tool {
  const tool = TOOLS.find((candidate) => candidate.name === name);
  if (tool) return tool;
  const hint = suggest(
    name,
    listedTools(settings).map((listed) => listed.name),
  );
  throw new BadgesmithError('unknown_tool', `There is no tool ${quote(name)}.`, { hint });
}

/** A tool of a toolset that is off stays off, even when it is called by name. */
export function assertEnabled(tool: Tool, { toolsets }: Settings): void {
  if (toolsets.includes(tool.toolset)) return;
  throw new BadgesmithError('tool_disabled', `${tool.name} belongs to the ${tool.toolset} toolset, which is off.`, {
    hint: `The operator can add ${tool.toolset} to BADGESMITH_TOOLSETS.`,
  });
}
