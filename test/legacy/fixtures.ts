import { createECDH, createHash } from 'node:crypto';
import { createBase58check } from '@scure/base';
import { serveDouble } from '../support/http-double.js';

const sha256 = (bytes: Uint8Array | string) => createHash('sha256').update(bytes).digest();

export const secretOf = (seed: number) => sha256(`bitclout ${seed}`);

export function bitcloutKey(seed: number) {
  const pair = createECDH('secp256k1');
  pair.setPrivateKey(secretOf(seed));
  const bytes = Buffer.concat([Buffer.from('cd1400', 'hex'), pair.getPublicKey(null, 'compressed')]);
  return createBase58check(sha256).encode(bytes);
}

export const ISSUER = bitcloutKey(0);

export function badge(number: number, fields = {}) {
  return {
    id: `QmBadge${number}`,
    title: `Badge ${number}`,
    description: 'Spoke at the meetup — “thanks” 🎤',
    imageUrl: 'https://images.example/badge.png',
    externalUrl: 'https://meetup.example',
    backgroundColor: '#1e90ff',
    issuer: ISSUER,
    issuerChain: '$CLOUT',
    recipients: [bitcloutKey(1), bitcloutKey(2)],
    recipientsChains: ['$CLOUT', '$CLOUT'],
    validDates: false,
    validDateStart: 1_626_000_000_000,
    validDateEnd: 8_640_000_000_000_000,
    dateCreated: 1_626_000_000_000,
    isVisible: true,
    attributes: '{}',
    ...fields,
  };
}

/** The reading routes of the 1.0 service that a migration uses, over the given badges. */
export function serveBadges(badges: ReturnType<typeof badge>[]) {
  return serveDouble(({ method, path, body }) => {
    if (path === `/users/${ISSUER}`) return { body: { badgesIssued: badges.map(({ id }) => id) } };
    if (`${method} ${path}` !== 'POST /badges') return { status: 404, body: '<html>Not found</html>' };
    return { body: { badges: badges.filter(({ id }) => body.badgeIds.includes(id)).reverse() } };
  });
}
