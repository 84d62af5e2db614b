import { isAddress } from '../../protocol/addresses.js';
import { type Html, html } from '../../text/html.js';

/** What `quote` makes, or something shaped like an address. */
const MARKED = /("(?:[^"\\]|\\.)*"|\bbb1[a-z\d]{38,58}\b)/;

const TONES = ['blue', 'amber', 'teal', 'violet', 'green', 'red'];
const MAX_LISTED = 24;

const shortened = (address: string): string => `${address.slice(0, 8)}…${address.slice(-6)}`;

/** Sets our sentences for one page: marks quoted text as untrusted, and shortens addresses where that is safe. */
export class Typesetter {
  /** The addresses that were shortened, by their short form, in the order of their first use. */
  readonly #listed = new Map<string, { readonly address: string; readonly tone: string }>();

  text(sentence: string): Html {
    return html`${sentence.split(MARKED).map((piece, index) => (index % 2 === 0 ? piece : this.#marked(piece)))}`;
  }

  /** Every address that was shortened so far, in full. */
  legend(): Html[] {
    return [...this.#listed.values()].map(({ address, tone }) => whole(address, tone));
  }

  #marked(piece: string): Html {
    if (piece.startsWith('"')) return html`<bdi class="quoted" title="Untrusted text">${piece}</bdi>`;
    if (!isAddress(piece)) return html`${piece}`;
    const short = shortened(piece);
    if (!this.#listed.has(short) && this.#listed.size < MAX_LISTED) {
      this.#listed.set(short, { address: piece, tone: TONES[this.#listed.size % TONES.length] ?? '' });
    }
    const listed = this.#listed.get(short);
    // An address can be made to start and end like another, so a look-alike is never shortened.
    if (listed?.address !== piece) return whole(piece, 'red');
    return html`<span class="address ${listed.tone}" title="${piece}">${short}</span>`;
  }
}

function whole(address: string, tone: string): Html {
  return html`<span class="address whole ${tone}">${address}</span>`;
}
