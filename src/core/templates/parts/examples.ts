import type { Context } from '../../context.js';

/** Addresses for examples. Each is made from a hash, so nobody has its key. */
export const EXAMPLE_ADDRESS = 'bb19tvcmkp6tawh5gxz2ueep9l7rgr4uxh7l5vtx3';
export const OTHER_EXAMPLE_ADDRESS = 'bb1a84g74uupqx767gz95r62utsdkln76qreh60sq';

/** Examples get copied whole, and what is paid to their addresses is lost. */
export function warnOfExampleAddresses(given: unknown, context: Context): void {
  if (context.settings.network === 'sandbox') return;
  const text = JSON.stringify(given ?? {});
  const copied = [EXAMPLE_ADDRESS, OTHER_EXAMPLE_ADDRESS].find((address) => text.includes(address));
  if (!copied) return;
  const message = `${copied} comes from an example, and nobody has its key. Replace it before you deploy.`;
  context.warn({ code: 'example_address', message });
}
