/** An explanation as data. The prose, the preview page and a collection's documentation are all drawn from it. */

/** One side of a transfer. */
export interface Party {
  readonly kind: 'mint' | 'backing' | 'escrow' | 'wrapper' | 'burn' | 'anyone' | 'named' | 'nobody';
  /** As it stands in a sentence. */
  readonly name: string;
}

/** One thing that a rule demands or does. */
export interface Term {
  /** A `limit` bounds the amount, and a `count` the number of uses. */
  readonly kind: 'time' | 'amount' | 'payment' | 'limit' | 'count' | 'condition' | 'note';
  /** Whole sentences. */
  readonly text: string;
  /** A few words, for summaries and diagrams. Lesser terms have none. */
  readonly brief?: string;
  /** Who ends up with the coins of a withdrawal, where that is not the signer. */
  readonly passesTo?: Party;
}

export type FlowKind = 'mint' | 'deposit' | 'withdraw' | 'move' | 'wrap' | 'unwrap' | 'burn' | 'seize' | 'pay';

/** An arrow of the diagram: a transfer that a rule allows, or one that a message makes. */
export interface Flow {
  readonly kind: FlowKind;
  readonly from: Party;
  readonly to: Party;
  readonly signer: Party;
  /** What moves: "USDC" or "tokens 1-5". */
  readonly what: string;
  readonly terms: readonly Term[];
  /** Its time is over, or it covers nothing. */
  readonly dead?: boolean;
}

/** Something that a manager might do. */
export interface Power {
  /** The permission's field. */
  readonly name: string;
  /** Follows "can": "delete the collection". */
  readonly action: string;
  /** A word or two: "Deletion". */
  readonly label: string;
  /** `open` can still be locked later; `guaranteed` never can. */
  readonly state: 'locked' | 'partly' | 'open' | 'guaranteed';
  /** What follows from it, and which part is locked. */
  readonly details: readonly string[];
}

export interface Point {
  readonly label?: string;
  readonly text: string;
  readonly details?: readonly string[];
}

export interface Section {
  /** It puts the part's `powers` into words, which a page lays out in its own way. */
  readonly restatesPowers?: boolean;
  readonly title: string;
  readonly points: readonly Point[];
}

/** One of the questions that everyone has about a collection, answered in a few sentences. */
export interface Answer {
  readonly question: string;
  readonly statements: readonly string[];
}

/** One message, or one collection. */
export interface Part {
  /** A few words of ours: "New collection". */
  readonly title: string;
  /** The author's name for it, quoted. */
  readonly untrustedName?: string;
  readonly summary: string;
  readonly overview?: readonly Answer[];
  readonly sections: readonly Section[];
  readonly flows?: readonly Flow[];
  /** Where the flows are rules: how many more there are, which the sections only sum up. */
  readonly rulesLeftOut?: number;
  readonly powers?: readonly Power[];
  /** Who holds the powers; empty for nobody. */
  readonly manager?: string;
}

export interface Explanation {
  readonly kind: 'tx' | 'msg' | 'collection';
  readonly messages: readonly { readonly typeUrl: string; readonly summary: string }[];
  readonly parts: readonly Part[];
  readonly fullText: string;
}
