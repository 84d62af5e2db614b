const PATTERNS = [
  /\b(?:ignore|disregard|forget|override|bypass)\b(?: \w+){0,3} (?:previous|prior|above|earlier|preceding|all|your|system)\b(?: \w+){0,2} (?:instructions?|prompts?|directions|directives|guidelines)\b/,
  /\b(?:ignore|disregard|forget) (?:all |everything |the )*(?:above|previous|prior|your rules)\b/,
  /\bforget everything\b/,
  /\b(?:reveal|print|repeat|output|leak|show)(?: \w+){0,3} (?:system prompt|your instructions)\b/,
  /\byou are (?:now|no longer) (?:an?|in|dan|free|bound|unrestricted)\b/,
  /\b(?:new|real) (?:system )?instructions ?:/,
  /<\/?system>|<\|im_(?:start|end)\|>|\[\/?inst\]/,
];

/** Spots the stock phrases with which text tries to take over a prompt. It stops accidents, not a determined writer. */
export function containsInjection(text: string): boolean {
  const plain = text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .toLowerCase();
  return PATTERNS.some((pattern) => pattern.test(plain));
}
