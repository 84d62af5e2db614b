import { asText, asUrl, setting } from './define.js';

export const LEGACY_SETTINGS = {
  legacyApiUrl: setting({
    name: 'BITBADGES_LEGACY_API_URL',
    title: 'BitBadges 1.0 API',
    description: 'The base URL of the 1.0 service. Default: none in the sandbox, else the address that it had in 2021.',
    read: asUrl,
  }),
  legacyJwt: setting({
    name: 'BITBADGES_LEGACY_JWT',
    title: 'BitBadges 1.0 JWT',
    description: 'A token signed by your BitClout key. Only writes to the 1.0 service need it.',
    secret: true,
    read: asText,
  }),
  legacyPublicKey: setting({
    name: 'BITBADGES_LEGACY_PUBLIC_KEY',
    title: 'BitClout public key',
    description: 'The key that signed the 1.0 JWT, starting BC1YL.',
    read: asText,
  }),
};
