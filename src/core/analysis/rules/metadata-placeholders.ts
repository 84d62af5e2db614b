import { isImagePlaceholder, isPlaceholder, placeholderAt } from '../../input/placeholders.js';
import { quote } from '../../text/quote.js';
import { inlineFields } from '../facts/metadata.js';
import { GIVE_METADATA, spotsOf } from './metadata-spots.js';
import { collectionRule } from './rule.js';

export const metadataPlaceholders = collectionRule(['metadata_placeholder'], function* (design, { attachments }) {
  const code = 'metadata_placeholder';
  const waiting = new Set<string>();
  for (const { metadata, shown, path } of spotsOf(design)) {
    const { uri, customData } = metadata;
    const content = isPlaceholder(uri) ? placeholderAt(attachments.placeholders, uri) : undefined;
    const { image } = content ?? (shown && customData.includes('IMAGE_') ? inlineFields(customData) : {});
    if (typeof image === 'string' && isImagePlaceholder(image)) {
      yield {
        code,
        severity: 'warning',
        path: path(),
        message: `Its image is the stand-in ${quote(image)}.`,
        fix: 'Put an https:, ipfs: or data: URI in its place.',
      };
    }
    if (content) waiting.add(uri);
    else if (isPlaceholder(uri)) {
      const message = `${quote(uri)} is a stand-in with no content in _meta. Sent as it is, it stays on the chain as a dead link.`;
      yield { code, severity: 'warning', path: path(), message, fix: GIVE_METADATA };
    }
  }
  if (waiting.size === 0) return;
  const message = `${waiting.size} of its URIs are stand-ins whose content is in _meta. Sent as they are, they stay on the chain as dead links.`;
  const path = design.sources[0]?.path ?? '';
  yield { code, severity: 'info', path, message, fix: 'Send it with deploy, which puts the content in their place.' };
});
