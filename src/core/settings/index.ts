import type { Setting } from './define.js';
import { DEPLOY_SETTINGS } from './deploy.js';
import { GENERAL_SETTINGS } from './general.js';
import { HTTP_SETTINGS } from './http.js';
import { LEGACY_SETTINGS } from './legacy.js';
import { SIGNIN_SETTINGS } from './signin.js';
import { SIGNING_SETTINGS } from './signing.js';

/** Every setting. The manual's table and the installers' forms are made from this. */
export const SETTINGS = {
  ...GENERAL_SETTINGS,
  ...SIGNING_SETTINGS,
  ...DEPLOY_SETTINGS,
  ...SIGNIN_SETTINGS,
  ...HTTP_SETTINGS,
  ...LEGACY_SETTINGS,
};

export type Settings = { readonly [Key in keyof typeof SETTINGS]: ReturnType<(typeof SETTINGS)[Key]['read']> };

/** Values by their names in the environment. */
export type Variables = Readonly<Record<string, string | undefined>>;

export function readSettings(variables: Variables): Settings {
  const entries = Object.entries<Setting>(SETTINGS).map(([key, { name, read }]) => [
    key,
    read(settingText(variables[name]), name),
  ]);
  return Object.fromEntries(entries) as Settings;
}

/** The value as it was meant: without stray quotes, and unset where an installer left its placeholder. */
export function settingText(raw: string | undefined): string | undefined {
  const text = raw?.trim().replace(/^(["'])(.*)\1$/s, '$2');
  return !text || /^\$\{user_config\.[^}]*\}$/.test(text) ? undefined : text;
}
