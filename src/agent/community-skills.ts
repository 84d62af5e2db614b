import { z } from 'zod';
import { apiRoot, callApi } from '../core/indexer/api.js';
import type { CommunitySkillsFetcher } from './options.js';
import { hostedSettings } from './workspace.js';

export interface BitBadgesCommunitySkillsFetcherOptions {
  readonly apiKey?: string;
  readonly apiUrl?: string;
  readonly fetchFn?: typeof fetch;
  readonly timeoutMs?: number;
}

const Skill = z.object({ name: z.string(), promptText: z.string() });
const Reply = z.object({ skills: z.array(z.unknown()) });
const LOOPBACK = /^(?:(?:.+\.)?localhost|127\.0\.0\.1|\[::1\])$/;

/** Fetches community skills from the hosted API, and gives none on any failure. Only a local API needs no key. */
export function createBitBadgesCommunitySkillsFetcher(
  options: BitBadgesCommunitySkillsFetcherOptions = {},
): CommunitySkillsFetcher {
  const { apiKey, apiUrl, fetchFn = fetch, timeoutMs = 5000 } = options;
  return async (ids) => {
    try {
      const settings = hostedSettings(apiKey, apiUrl);
      if (ids.length === 0 || !(settings.apiKey || LOOPBACK.test(new URL(apiRoot(settings)).hostname))) return [];
      const network = { settings, fetch: fetchFn, now: Date.now, deadline: Number.POSITIVE_INFINITY };
      const path = `/builder/community-skills?ids=${ids.map(encodeURIComponent).join(',')}`;
      const { skills } = await callApi(network, { path, timeoutMs }, Reply);
      return skills.flatMap((skill) => Skill.safeParse(skill).data ?? []);
    } catch {
      return [];
    }
  };
}
