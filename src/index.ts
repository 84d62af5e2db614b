/** Badgesmith as a library. The builder agent is `badgesmith/agent`. */
export { checkSubject } from './core/analysis/check.js';
export { explainSubject } from './core/analysis/explain/index.js';
export type { Finding, Report } from './core/analysis/finding.js';
export type { Chain } from './core/chain/chain.js';
export type { Caller, Context, Services } from './core/context.js';
export { BadgesmithError, type Warning } from './core/errors.js';
export { readInput } from './core/input/read-input.js';
export type { Subject } from './core/input/subject.js';
export { executeTransaction } from './core/ledger/execute.js';
export { MemoryState } from './core/ledger/memory-state.js';
export type { LedgerEvent, Refusal, TransactionResult } from './core/ledger/outcome.js';
export { validateMessage } from './core/ledger/validate/index.js';
export {
  backingAddress,
  mintEscrowAddress,
  parseAddress,
  toHexAddress,
  wrapperAddress,
} from './core/protocol/addresses.js';
export { type DisplayAmount, formatAmount, parseAmount } from './core/protocol/amounts.js';
export { decode, decodeMessage, encode, encodeMessage } from './core/protocol/codec/protobuf.js';
export { messageFromJson } from './core/protocol/codec/read-message.js';
export { type MessageJson, messageToJson } from './core/protocol/codec/write-json.js';
export { BADGE, COINS, type CoinInfo, parseCoin, USDC, USDC_NOBLE } from './core/protocol/coins.js';
export { createMessage, type Msg } from './core/protocol/messages.js';
export { QUERIES } from './core/protocol/queries.js';
export type { Balance, Coin, CollectionApproval, TokenCollection, UintRange } from './core/protocol/schema/index.js';
export { parseDuration } from './core/protocol/time.js';
export { createContext, createServices } from './core/services.js';
export { readSettings, type Settings } from './core/settings/index.js';
export type { CallbackResult } from './core/signin/callback.js';
export { createSignIn, type SignIn } from './core/signin/index.js';
export type { SessionStatus } from './core/signin/sessions.js';
export type { Started } from './core/signin/start.js';
export type { Verdict } from './core/signin/verdict.js';
export { InMemoryStore } from './core/store/memory-store.js';
export type { Store } from './core/store/store.js';
export { findTemplate, TEMPLATES } from './core/templates/index.js';
export type { Template } from './core/templates/template.js';
export { createServer } from './server.js';
export { callTool } from './tools/call-tool.js';
export type { Envelope } from './tools/envelope.js';
