import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { InMemoryTransport } from '@modelcontextprotocol/server';
import { onTestFinished } from 'vitest';
import type { Services } from '../../src/core/context.js';
import { addressFromBytes } from '../../src/core/protocol/addresses.js';
import { createContext, createServices } from '../../src/core/services.js';
import { readSettings } from '../../src/core/settings/index.js';
import { InMemoryStore } from '../../src/core/store/memory-store.js';
import { createServer } from '../../src/server.js';

/** A Tuesday, 09:00 UTC: far from any reset. */
export const TEST_TIME = Date.UTC(2030, 0, 1, 9);

/** A valid address to which nobody has the key. */
export const someAddress = (seed: number) => addressFromBytes(new Uint8Array(20).fill(seed));

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'badgesmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Services on an empty store in memory, with a clock that starts at {@link TEST_TIME}. */
export function testServices(variables: Record<string, string> = {}, replacements: Partial<Services> = {}) {
  const started = Date.now();
  return createServices(readSettings({ BADGESMITH_HOME: scratchFolder(), ...variables }), {
    store: new InMemoryStore(),
    now: () => TEST_TIME + Date.now() - started,
    ...replacements,
  });
}

/** Shorthands over a connected MCP client of any era. */
export function talkTo(client) {
  /** The whole envelope. */
  const call = async (name: string, args = {}): Promise<any> => {
    const result = await client.callTool({ name, arguments: args });
    return result.structuredContent ?? JSON.parse(result.content[0].text);
  };
  /** The data of a call that must succeed. */
  const data = async (name: string, args = {}): Promise<any> => {
    const envelope = await call(name, args);
    if (!envelope.ok) throw new Error(`${name} failed: ${JSON.stringify(envelope.error)}`);
    return envelope.data;
  };
  /** The error of a call that must fail. */
  const error = async (name: string, args = {}): Promise<any> => {
    const envelope = await call(name, args);
    if (envelope.ok) throw new Error(`${name} did not fail: ${JSON.stringify(envelope.data)}`);
    return envelope.error;
  };
  return { client, call, data, error };
}

/** A real MCP client, connected to the real server in this process until the test ends. */
export async function connect(variables: Record<string, string> = {}, replacements: Partial<Services> = {}) {
  const services = testServices(variables, replacements);
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: 'test', version: '1' });
  await createServer(services).connect(far);
  await client.connect(near);
  onTestFinished(() => client.close());
  // Listing makes the client check each answer against the tool's output schema.
  await client.listTools();
  return { ...talkTo(client), services, context: () => createContext(services) };
}
