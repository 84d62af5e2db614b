/** Fields that a message fills in and the chain passes over, so that a lock or a limit is silently missing. */
import { sameValue } from '../../ledger/same-value.js';
import { createsCollection, type Msg } from '../../protocol/messages.js';
import { joinPath } from '../stand-ins.js';
import { defineRule } from './rule.js';

export const ignoredFields = defineRule(['field_ignored'], function* ({ messages, state }) {
  for (const { msg, path } of messages) {
    if (
      msg.type !== 'UpdateCollection' &&
      msg.type !== 'UniversalUpdateCollection' &&
      msg.type !== 'UpdateUserApprovals'
    )
      continue;
    const fields = msg.value as Record<string, unknown>;
    const flags = Object.keys(fields).filter((name) => /^update[A-Z]/.test(name));
    // Tools that edit a collection resend all of it and flag only what changes. With no flag at all, one was forgotten.
    const resends = !createsCollection(msg) && flags.some((flag) => fields[flag]);
    const live =
      resends || createsCollection(msg)
        ? undefined
        : (state.get('collection', [`${msg.value.collectionId}`]) as Record<string, unknown> | undefined);
    for (const flag of resends ? [] : flags) {
      const name = flag.replace(/^update(.)/, (_, initial: string) => initial.toLowerCase());
      if (
        fields[flag] ||
        !isFilled(fields[name]) ||
        sameValue(fields[name], live?.[name]) ||
        (name === 'manager' && fields.manager === msg.value.creator)
      )
        continue;
      yield {
        code: 'field_ignored',
        severity: 'warning',
        path: joinPath(path, name),
        message: `The chain ignores ${name}, because ${flag} is not set.`,
        fix: `Set ${flag} to true.`,
      };
    }
    if (dropsInvariants(msg)) {
      const message = 'The chain ignores the invariants of a MsgUpdateCollection.';
      yield {
        code: 'field_ignored',
        severity: 'warning',
        path: joinPath(path, 'invariants'),
        message,
        fix: 'Only a creation sets them: use MsgCreateCollection.',
      };
    }
  }
});

function dropsInvariants(msg: Msg): boolean {
  return msg.type === 'UpdateCollection' && createsCollection(msg) && isFilled(msg.value.invariants);
}

function isFilled(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return typeof value === 'object' && value !== null ? Object.values(value).some(isFilled) : Boolean(value);
}
