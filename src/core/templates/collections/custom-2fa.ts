import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { formatSome } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import { span } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { formatDuration, formatTime, MINUTE } from '../../protocol/time.js';
import { defineAction } from '../action.js';
import { recipients } from '../actions/transfer.js';
import { burning, fixed, freeTransfer, minting } from '../parts/approvals.js';
import { collectionParams, createCollection, creatorOf, metadataOf } from '../parts/collection.js';
import { assertAbsent, flag, party } from '../parts/params.js';
import { RULES_LOCKED } from '../parts/permissions.js';
import { incrementsOf, mints, unmet } from '../parts/reading.js';
import { via } from '../parts/transfers.js';
import { defineTemplate } from '../template.js';

const USUAL_LIFETIME = 5n * MINUTE;

function conformance({ collectionApprovals, invariants }: TokenCollection): string[] {
  return unmet({
    'An approval must set allowPurgeIfExpired.': collectionApprovals.some(
      (each) => each.approvalCriteria?.autoDeletionOptions?.allowPurgeIfExpired,
    ),
    'disablePoolCreation must be on.': invariants?.disablePoolCreation,
    'noCustomOwnershipTimes must be off, since its tokens expire.': !invariants?.noCustomOwnershipTimes,
  });
}

const issue = defineAction({
  id: 'issue',
  aliases: ['mint'],
  summary: 'The issuer gives a token that expires.',
  params: {
    to: recipients.optional().describe('Who gets one. Default: the signer.'),
    lifetime: field.duration.optional().describe('Where the collection leaves it open. Default: 5m.'),
  },
  synonyms: { address: 'to', addresses: 'to', expiration: 'lifetime', duration: 'lifetime' },
  signedBy: ['issuer'],
  build(params, scene) {
    const { to = [scene.signer], lifetime = USUAL_LIFETIME } = params;
    const approval = scene.require(scene.collection.collectionApprovals.find(mints), 'that issues tokens');
    const enforced = incrementsOf(approval)?.durationFromTimestamp;
    if (enforced && params.lifetime && lifetime !== enforced) {
      throw invalidInput(
        'params.lifetime',
        `this collection's tokens always last ${formatDuration(enforced)}.`,
        'Leave it out.',
      );
    }
    const balances = enforced ? undefined : balanceOf(1n, span(1n), span(scene.now, scene.now + lifetime));
    const validity = enforced
      ? `for ${formatDuration(enforced)} from its block`
      : `until ${formatTime(scene.now + lifetime)}`;
    return {
      messages: [scene.transfer(via(approval, MINT, to, balances))],
      summary: `Issues a 2FA token to ${formatSome(to, String)}, good ${validity}.`,
    };
  },
});

export const custom2fa = defineTemplate({
  id: 'custom-2fa',
  summary:
    'Short-lived tokens that an issuer hands out, and that a vault or any approval can demand as a second factor.',
  params: z.strictObject({
    issuer: party.optional().describe('Who issues tokens. Default: the creator.'),
    lifetime: field.duration.optional().describe('How long a token lasts, which the chain enforces. Default: 5m.'),
    anyLifetime: flag(
      'Leaves the lifetime to each issue, as the official tools need. The issuer can then give permanent tokens.',
    ),
    burnable: flag('Holders may burn a token. Default: no.'),
    transferable: flag('Holders may pass a token on. Default: no.'),
    ...collectionParams,
  }),
  example: { name: 'Withdrawal approvals' },
  tags: ['Custom-2FA'],
  conformance,
  actions: [issue],

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const { issuer = creator, lifetime = USUAL_LIFETIME, anyLifetime } = params;
    if (anyLifetime) {
      assertAbsent(params, ['lifetime'], 'anyLifetime is set.', 'Give one or the other.');
      context.warn({
        code: 'two_factor_lifetime_not_enforced',
        message: 'The issuer can give a token that never expires, and nothing can take it back.',
      });
    }
    const summary = `2FA tokens that only ${issuer} can issue${anyLifetime ? '' : `, each good for ${formatDuration(lifetime)}`}.`;
    const issuing = minting(
      'custom-2fa-mint',
      'The issuer gives a token.',
      { initiatedByListId: issuer },
      {
        autoDeletionOptions: { allowPurgeIfExpired: true },
        ...(!anyLifetime && { predeterminedBalances: fixed(balanceOf(1n), { durationFromTimestamp: lifetime }) }),
      },
    );
    const message = createCollection(creator, metadataOf(params, { name: '2FA tokens', description: summary }), {
      manager: params.manager,
      standards: ['Custom-2FA'],
      collectionApprovals: [
        issuing,
        ...(params.burnable ? [burning('burn', 'A holder gives up a token.')] : []),
        ...(params.transferable ? [freeTransfer()] : []),
      ],
      collectionPermissions: RULES_LOCKED,
      invariants: { noForcefulPostMintTransfers: true, disablePoolCreation: true },
    });
    return { messages: [message], summary };
  },
});
