import { asText, setting } from './define.js';

export const SIGNIN_SETTINGS = {
  siwbbClientId: setting({
    name: 'SIWBB_CLIENT_ID',
    title: 'Sign-in client id',
    description:
      'The app that you registered for Sign In with BitBadges. The sandbox needs none, and uses it only together with BITBADGES_API_URL.',
    read: asText,
  }),
  siwbbClientSecret: setting({
    name: 'SIWBB_CLIENT_SECRET',
    title: 'Sign-in client secret',
    description: "That app's secret.",
    secret: true,
    read: asText,
  }),
  siwbbRedirectUri: setting({
    name: 'SIWBB_REDIRECT_URI',
    title: 'Sign-in redirect URI',
    description:
      "Where a sign-in returns to, exactly as registered: HTTPS, or HTTP on loopback. Default: Badgesmith's own callback route.",
    read: asText,
  }),
};
