/** Where one conversation's tools run: a sandbox and a store in memory, with no key and no access to files. */
import { z } from 'zod';
import type { Context, Services } from '../core/context.js';
import type { Warning } from '../core/errors.js';
import { loadDraft, saveDraft } from '../core/input/drafts.js';
import { readInput } from '../core/input/read-input.js';
import { runnableDraft } from '../core/input/subject.js';
import { STAND_IN_CREATOR } from '../core/protocol/addresses.js';
import { fingerprint } from '../core/protocol/hash.js';
import { NETWORKS } from '../core/protocol/networks.js';
import type { TokenCollection } from '../core/protocol/schema/index.js';
import { createContext, createServices } from '../core/services.js';
import { readSettings, type Settings, settingText } from '../core/settings/index.js';
import { InMemoryStore } from '../core/store/memory-store.js';
import { isJsonObject } from '../core/text/json.js';
import { answer, type Envelope } from '../tools/envelope.js';
import { runToolForModel } from '../tools/run-tool.js';
import type { Tool } from '../tools/tool.js';
import type { OnChainSnapshotFetcher } from './options.js';
import type { ReviewFlag, Transaction } from './results.js';
import { fetchLiveCollection, Stage } from './stage.js';
import { transactionOf } from './transaction.js';

/** What lies outside the sandbox, all of it optional. */
export interface Hosted {
  readonly settings: Settings;
  readonly fetchCollection?: OnChainSnapshotFetcher | undefined;
}

/** Of the environment, only the hosted API's two variables are read: never a signing key, a network or a data folder. */
export function hostedSettings(apiKey: string | undefined, apiUrl: string | undefined): Settings {
  const key = settingText(apiKey ?? process.env.BITBADGES_API_KEY);
  const url = settingText(apiUrl ?? process.env.BITBADGES_API_URL) ?? (key && NETWORKS.mainnet.apiUrl);
  return readSettings({ BITBADGES_API_KEY: key, BITBADGES_API_URL: url });
}

/** The latest draft, with what its making gave. */
const Latest = z.object({
  draft: z.string(),
  summary: z.string().optional(),
  details: z.record(z.string(), z.unknown()).optional(),
  caveats: z.array(z.object({ code: z.string(), message: z.string() })),
});
type Latest = z.infer<typeof Latest>;

/** All that another process needs to go on: every draft and witness that the history names. */
export const WorkspaceState = z.object({
  drafts: z.array(Latest),
  entries: z.array(z.tuple([z.string(), z.string(), z.string()])),
});
export type WorkspaceState = z.infer<typeof WorkspaceState>;

class PortableStore extends InMemoryStore {
  readonly entries = new Map<string, WorkspaceState['entries'][number]>();

  override write(folder: string, name: string, text: string): Promise<void> {
    this.entries.set(`${folder}/${name}`, [folder, name, text]);
    return super.write(folder, name, text);
  }

  override remove(folder: string, name: string): Promise<void> {
    this.entries.delete(`${folder}/${name}`);
    return super.remove(folder, name);
  }
}

const NO_FILES = { readableFolders: [] };

export class Workspace {
  readonly flags: ReviewFlag[] = [];
  readonly #store = new PortableStore();
  readonly #services: Services;
  readonly #drafts: Latest[] = [];

  constructor(
    { settings, fetchCollection }: Hosted,
    /** Undefined leaves it to whoever signs. */
    public creator: string | undefined,
  ) {
    const live = (id: string): Promise<TokenCollection | undefined> =>
      fetchLiveCollection(this.context(), id, fetchCollection);
    this.#services = createServices(settings, {
      store: this.#store,
      account: async () => ({ address: this.signer }),
      chain: async () => stage,
    });
    const stage: Stage = new Stage(this.#services, {
      creator: () => this.signer,
      liveCollection: fetchCollection || settings.apiUrl ? live : undefined,
    });
  }

  get signer(): string {
    return this.creator ?? STAND_IN_CREATOR;
  }

  get latest(): Latest | undefined {
    return this.#drafts.at(-1);
  }

  context(warn: (warning: Warning) => void = () => {}): Context {
    return createContext(this.#services, { ...NO_FILES, warn });
  }

  async call(tool: Tool, args: unknown): Promise<Envelope> {
    const envelope = await answer(this.#services, NO_FILES, (context) => runToolForModel(tool, args, context));
    const { data, warnings } = envelope;
    if (!isJsonObject(data)) return envelope;
    const flag = data.flagged as ReviewFlag | undefined;
    if (flag && this.flags.every((known) => fingerprint(known) !== fingerprint(flag))) this.flags.push(flag);
    const made = Latest.safeParse({ ...data, caveats: warnings }).data;
    if (made) this.#drafts.push(this.#withInheritance(made, args));
    return envelope;
  }

  /** Makes a transaction from elsewhere the latest draft. */
  async adopt(transaction: unknown): Promise<void> {
    const context = this.context();
    const draft = await saveDraft(context, runnableDraft(await readInput(context, transaction)));
    this.#drafts.push({ draft, caveats: [] });
  }

  async transaction(): Promise<Transaction> {
    if (!this.latest) return { messages: [] };
    return transactionOf(await loadDraft(this.context(), this.latest.draft, 'draft'), this.creator);
  }

  save(): WorkspaceState {
    return { drafts: this.#drafts, entries: [...this.#store.entries.values()] };
  }

  async restore({ drafts, entries }: WorkspaceState): Promise<void> {
    this.#drafts.push(...drafts);
    for (const entry of entries) await this.#store.write(...entry);
  }

  /** An edit of a quest still needs its codes, and what a template could not prevent is still so. */
  #withInheritance(made: Latest, args: unknown): Latest {
    const source = this.#drafts.findLast(({ draft }) => JSON.stringify(args).includes(draft));
    return {
      ...made,
      details: made.details ?? source?.details,
      caveats: [...(source?.caveats ?? []), ...made.caveats],
    };
  }
}
