/** A vote that passes before anyone has voted. */
import { MINT } from '../../protocol/addresses.js';
import { routePath } from '../design.js';
import { without } from '../facts/routes.js';
import { pick } from '../witness/cast.js';
import { useRoute } from '../witness/holders.js';
import { isShown } from '../witness/prover.js';
import { collectionRule, nameOf } from './rule.js';

export const emptyVote = collectionRule(['vote_needs_nobody'], function* (design, scene) {
  for (const route of design.usable) {
    const index = route.criteria?.votingChallenges.findIndex(({ quorumThreshold }) => quorumThreshold === 0n) ?? -1;
    if (index < 0) continue;
    const by = pick(without(route.by, MINT), 'stranger') ?? '';
    const proof = scene.play(design, [route], (trial) => useRoute(trial, route, by, 1n));
    yield {
      code: 'vote_needs_nobody',
      severity: isShown(proof) ? 'critical' : 'warning',
      path: routePath(design, route, `approvalCriteria.votingChallenges[${index}].quorumThreshold`),
      message: `The vote of approval ${nameOf(route)} has a threshold of 0%, so it passes with no vote cast.`,
      fix: 'Give the percentage of the weight that must say yes, from 1 to 100.',
      proof,
    };
  }
});
