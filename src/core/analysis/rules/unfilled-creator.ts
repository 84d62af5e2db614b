/** The builder agent's stand-in creator, left in a transaction that somebody else signs. */

import { STAND_IN_CREATOR } from '../../protocol/addresses.js';
import { pathOf } from '../../protocol/codec/read-json.js';
import { signerOf } from '../../protocol/messages.js';
import { isJsonObject } from '../../text/json.js';
import { defineRule } from './rule.js';

export const unfilledCreator = defineRule(['unfilled_creator'], function* ({ messages }) {
  for (const { msg, path } of messages) {
    const trail = signerOf(msg) === STAND_IN_CREATOR ? undefined : trailToStandIn(msg.value);
    if (!trail) continue;
    yield {
      code: 'unfilled_creator',
      severity: 'critical',
      path: pathOf(path, trail),
      message: `${STAND_IN_CREATOR} stands in for the creator here. Nobody has its key, so what it is paid or allowed is lost.`,
      fix: "Replace it with the creator's address throughout; the builder agent's substituteCreator does that.",
    };
  }
});

function trailToStandIn(value: unknown): PropertyKey[] | undefined {
  if (typeof value === 'string') return value.includes(STAND_IN_CREATOR) ? [] : undefined;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      const rest = trailToStandIn(value[index]);
      if (rest) return [index, ...rest];
    }
  } else if (isJsonObject(value)) {
    for (const key in value) {
      const rest = trailToStandIn(value[key]);
      if (rest) return [key, ...rest];
    }
  }
  return undefined;
}
