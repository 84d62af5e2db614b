import { Client } from '@modelcontextprotocol/client';
import { InMemoryTransport } from '@modelcontextprotocol/server';
import { onTestFinished } from 'vitest';
import type { Services } from '../../src/core/context.js';
import { createServer } from '../../src/server.js';
import { talkTo } from '../support/client.js';

/** A client of one remote tenant, on services that others may share. */
export async function connectAs(services: Services, tenant: string) {
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: 'test', version: '1' });
  await createServer(services, { tenant, readableFolders: [] }).connect(far);
  await client.connect(near);
  onTestFinished(() => client.close());
  return talkTo(client);
}
