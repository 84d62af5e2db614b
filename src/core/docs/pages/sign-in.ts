import { definePage, example } from '../page.js';

export const signIn = definePage({
  id: 'sign-in',
  title: 'Sign In with BitBadges',
  summary: 'Log a user in by their address (SIWBB), and gate access on tokens, claims, or allow and deny lists.',
  body: `
## Sign a user in

1. \`siwbb_start\` fixes the requirements, and gives a \`url\` and a \`state\`.
2. The user opens the URL and approves.
3. \`siwbb_verify\` takes the \`state\`, with the \`code\` if you have it, or the whole \`callbackUrl\`. It works once.

Grant real access only if \`verified\` is true and \`sandbox\` is false. With \`flow\` set to \`qr\` the user shows a code in person; with \`message\` their wallet signs a text, and no hosted service is needed. \`siwbb_session\` refreshes or revokes a session.

## Gate on ownership

\`ownership\` is a collection, or \`$and\` and \`$or\` lists of them. Every id in \`tokenIds\` must be held, unless \`match\` is \`any\`. A ticket can be handed on and used again, which \`oneUsePerToken\` stops. \`verify_ownership\` checks an address with no sign-in, and so does not prove who is asking.

${example('build', { template: 'nft-collection', params: { name: 'Tickets', supply: '10', mintAtCreation: '1' } })}

${example('deploy', { input: '<draft>' })}

${example('verify_ownership', { ownership: { collectionId: '<collectionId>', tokenIds: '1-10', match: 'any' } })}
`,
});
