import { z } from 'zod';

/** What the service stored as the end of a badge that never expires: JavaScript's last date. */
export const NO_END = 8_640_000_000_000_000n;

const text = z.string().nullish();
/** Unix milliseconds. In a file that went through other programs it may be text. */
const time = z.union([z.number(), z.string()]).nullish();

/** A 1.0 badge. The fields varied over the service's life, so few are required, and unknown ones are kept. */
export const Badge = z.looseObject({
  /** An IPFS hash. The copy on IPFS itself has none. */
  id: text,
  title: z.string(),
  description: text,
  imageUrl: text,
  externalUrl: text,
  backgroundColor: text,
  issuer: text,
  recipients: z.array(z.string()),
  recipientsUsernames: z.array(text).nullish(),
  validDates: z.boolean().nullish(),
  validDateStart: time,
  validDateEnd: time,
  dateCreated: time,
});
export type Badge = z.infer<typeof Badge>;
