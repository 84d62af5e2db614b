/** The official agent's tool names, for `tools.remove`. */

/** Those that are a tool here. Where two share one, removing either removes it. */
export const OFFICIAL_TOOLS: ReadonlyMap<string, string> = new Map([
  ['validate_transaction', 'check'],
  ['review_collection', 'check'],
  ['simulate_transaction', 'simulate'],
  ['explain_collection', 'explain'],
  ['analyze_collection', 'explain'],
  ['query_collection', 'get_collection'],
  ['query_balance', 'get_balance'],
  ['build_transfer', 'build_action'],
  ['get_transaction', 'get_draft'],
  ['fetch_docs', 'search_docs'],
  ['search_knowledge_base', 'search_docs'],
]);

/** Those that are operations of `edit_draft` with other names. The rest of the per-field tools kept theirs. */
export const OFFICIAL_OPERATIONS: ReadonlyMap<string, readonly string[]> = new Map([
  ['set_valid_token_ids', ['set_token_ids']],
  ['set_mint_escrow_coins', ['set_escrow']],
  ['set_is_archived', ['set_archived']],
  ['add_approval', ['add_approval', 'update_approval']],
  ['add_cosmos_wrapper_path', ['add_wrapper_path']],
  ['remove_alias_path', ['remove_path']],
  ['remove_cosmos_wrapper_path', ['remove_path']],
]);

/** Those that have no tool of their own in the agent, so that there is nothing to remove. */
export const OFFICIAL_ABSENT: readonly string[] = [
  'add_preset_approval',
  'build_dynamic_store',
  'convert_address',
  'diagnose_error',
  'generate_alias_path',
  'generate_approval',
  'generate_backing_address',
  'generate_permissions',
  'generate_unique_id',
  'generate_wrapper_address',
  'get_current_timestamp',
  'get_skill_instructions',
  'list_presets',
  'lookup_token_info',
  'query_dynamic_store',
  'validate_address',
];
