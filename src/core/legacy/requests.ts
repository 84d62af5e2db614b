/** What the 1.0 service accepts. A badge can never be changed or withdrawn, so all is checked before it is sent. */
import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { NO_END } from './badge.js';
import { parseBitcloutKey } from './bitclout-key.js';

const FREE_RECIPIENTS = 25;
const NANOS_PER_RECIPIENT = 5_000_000;

export const publicKey = field.parsedText(parseBitcloutKey);

/** Stands in a URL's path, where a name of dots alone would lead to another route. */
export const id = z.string().trim().max(200).regex(/[^.]/, 'it is empty, or only dots');

export const name = id.max(79, 'it must be under 80 characters');

const colour = field.parsedText((typed, path) => {
  if (/^#[0-9a-f]{6}$/i.test(typed.trim())) return typed.trim();
  throw invalidInput(
    path,
    `${quote(typed)} is not a colour that the service takes.`,
    'Write #RRGGBB, such as #1e90ff.',
  );
});

const link = field.parsedText((typed, path) => {
  const url = typed.trim();
  if (url === '' || (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url))) return url;
  throw invalidInput(path, `${quote(url)} is not a web address.`, 'Write it in full, starting with https://.');
});

const time = field.time.transform(Number).refine((ms) => ms <= NO_END, 'it is later than the service can store');

const looks = {
  description: z.string().default(''),
  imageUrl: link.default(''),
  backgroundColor: colour.default('#000000'),
};

const issued = { title: name, issuer: publicKey.optional(), externalUrl: link.default(''), ...looks };

export const NewBadge = z
  .strictObject({
    ...issued,
    recipients: z
      .array(publicKey)
      .min(1)
      .transform((keys) => [...new Set(keys)]),
    validDates: z.boolean().optional(),
    validDateStart: time.optional(),
    validDateEnd: time.optional(),
    attributes: field.anyObject.optional(),
    signedTransactionHex: z
      .string()
      .regex(/^(?:[0-9a-f]{2})+$/i, 'it is not hex')
      .optional(),
    amountNanos: z.int().min(0).optional(),
  })
  .transform(({ attributes, ...badge }) => ({
    ...badge,
    validDates: badge.validDates ?? (badge.validDateStart ?? badge.validDateEnd) !== undefined,
    attributes: JSON.stringify(attributes ?? {}),
  }))
  .superRefine((badge, issues) => {
    const refuse = (key: string, message: string): void => issues.addIssue({ code: 'custom', path: [key], message });
    const { validDates, validDateStart: start, validDateEnd: end, recipients, amountNanos = 0 } = badge;
    for (const key of ['validDateStart', 'validDateEnd'] as const) {
      if (validDates && badge[key] === undefined) refuse(key, 'a badge with dates needs both of them');
      if (!validDates && badge[key] !== undefined) refuse(key, 'validDates is false, so the service would ignore it');
    }
    if (start !== undefined && end !== undefined && start >= end) refuse('validDateEnd', 'it must be after the start');

    const fee = Math.max(0, recipients.length - FREE_RECIPIENTS) * NANOS_PER_RECIPIENT;
    const price = `${recipients.length} recipients cost ${fee} nanos`;
    if (fee > 0 && !badge.signedTransactionHex) {
      refuse('signedTransactionHex', `${price}; sign the transaction that getFeeTransaction gives`);
    }
    if (fee === 0 && badge.signedTransactionHex) refuse('signedTransactionHex', `${price}, so leave the payment out`);
    if (amountNanos < fee) refuse('amountNanos', `${price}, not ${amountNanos}`);
  });

export const NewListing = z.strictObject({
  ...issued,
  preReqs: z.string().default(''),
  validity: z.string().default(''),
});

export const NewCollection = z.strictObject({
  name,
  receivedCollection: z.boolean().describe('True for badges that you received, false for those that you issued.'),
  badges: z.array(id).default([]),
  ...looks,
});

export const CollectionChange = z.strictObject({ name, badges: z.array(id).min(1) });
