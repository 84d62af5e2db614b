/** Claim codes and the merkle tree over them. The chain holds only the root, so the codes are kept here. */
import { z } from 'zod';
import type { Context } from '../../../context.js';
import { sha256 } from '../../../protocol/hash.js';
import type { MerkleProof } from '../../../protocol/schema/index.js';
import { defineRecords } from '../../../store/records.js';
import type { JsonObject } from '../../../text/json.js';

const CODE_BYTES = 16;
/** Fills the tree out. No text is known to hash to it, whereas a repeated code could be claimed twice. */
const UNCLAIMABLE = Buffer.alloc(32);
/** With proofs of about 90 bytes an aunt, a page stays near 30 kB. */
const AUNTS_A_PAGE = 300;

const codeRecords = defineRecords({ kind: 'quest-codes', format: 1, schema: z.object({ codes: z.array(z.string()) }) });

export class CodeBook {
  readonly codes: readonly string[];
  /** From the leaves up to the root. */
  readonly #levels: Buffer[][];

  constructor(codes: readonly string[]) {
    this.codes = codes;
    const width = 2 ** Math.max(1, Math.ceil(Math.log2(codes.length)));
    let level = [...codes.map((code) => sha256(code)), ...Array<Buffer>(width - codes.length).fill(UNCLAIMABLE)];
    this.#levels = [level];
    while (level.length > 1) {
      const below = level;
      level = Array.from({ length: below.length / 2 }, (_, index) => sha256(...below.slice(2 * index, 2 * index + 2)));
      this.#levels.push(level);
    }
  }

  static async create(context: Context, count: number): Promise<CodeBook> {
    const codes = Array.from({ length: count }, () => Buffer.from(context.randomBytes(CODE_BYTES)).toString('hex'));
    const book = new CodeBook(codes);
    await codeRecords(context.store, context.tenant).put(book.root, { codes });
    return book;
  }

  /** Undefined unless this caller built the quest, here. */
  static async find(context: Context, root: string): Promise<CodeBook | undefined> {
    const record = await codeRecords(context.store, context.tenant).get(root);
    return record && new CodeBook(record.codes);
  }

  get root(): string {
    return this.#hashAt(this.depth, 0);
  }

  get depth(): number {
    return this.#levels.length - 1;
  }

  get pages(): number {
    return Math.ceil(this.codes.length / this.#pageLength);
  }

  proofOf(index: number): MerkleProof['aunts'] {
    return Array.from({ length: this.depth }, (_, level) => {
      const position = index >> level;
      return { aunt: this.#hashAt(level, position ^ 1), onRight: position % 2 === 0 };
    });
  }

  /** As many codes, with their proofs, as fit in one answer. Pages count from 1. */
  page(page: number): JsonObject {
    const first = (page - 1) * this.#pageLength;
    const codes = this.codes
      .slice(first, first + this.#pageLength)
      .map((code, index) => ({ code, proof: this.proofOf(first + index) }));
    return { root: this.root, total: this.codes.length, page, pages: this.pages, codes };
  }

  get #pageLength(): number {
    return Math.floor(AUNTS_A_PAGE / this.depth);
  }

  #hashAt(level: number, position: number): string {
    return (this.#levels[level]?.[position] ?? UNCLAIMABLE).toString('hex');
  }
}
