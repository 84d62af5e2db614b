import { BadgesmithError } from '../core/errors.js';
import type { Settings } from '../core/settings/index.js';
import { quote } from '../core/text/quote.js';
import { suggest } from '../core/text/suggest.js';
import { build } from './build.js';
import { editDraft } from './edit-draft.js';
import { getBalance } from './get-balance.js';
import { getCollection } from './get-collection.js';
import { getDraft } from './get-draft.js';
import { listTemplates } from './list-templates.js';
import { tools as actionsTools } from './lists/actions.js';
import { tools as checkTools } from './lists/check.js';
import { tools as deployTools } from './lists/deploy.js';
import { tools as explainTools } from './lists/explain.js';
import { tools as legacyTools } from './lists/legacy.js';
import { tools as signinTools } from './lists/signin.js';
import { sandbox } from './sandbox.js';
import { simulate } from './simulate.js';
import type { Tool } from './tool.js';
import { vaultBalance } from './vault-balance.js';
import { vaultDeposit } from './vault-deposit.js';
import { vaultWithdraw } from './vault-withdraw.js';

/** Every tool, in the order in which clients list them. */
export const TOOLS: readonly Tool[] = [
  listTemplates,
  build,
  getDraft,
  editDraft,
  simulate,
  getCollection,
  getBalance,
  vaultBalance,
  vaultDeposit,
  vaultWithdraw,
  sandbox,
  ...actionsTools,
  ...checkTools,
  ...explainTools,
  ...deployTools,
  ...signinTools,
  ...legacyTools,
];

export function listedTools({ toolsets, readOnly }: Settings): Tool[] {
  return TOOLS.filter(({ toolset, effect }) => toolsets.includes(toolset) && (effect === 'read' || !readOnly));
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
