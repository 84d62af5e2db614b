/** Another process on the same store: `count` adds to a counter under its lock, and `hold` keeps that lock for good. */
import { readSettings } from '../../src/core/settings/index.js';
import { openStore } from '../../src/core/store/open-store.js';

const store = openStore(readSettings(process.env));
const [job, times] = process.argv.slice(2);

if (job === 'hold') {
  await store.withLock('counter', () => {
    process.stdout.write('held');
    return new Promise(() => process.stdin.resume().once('end', () => process.exit()));
  });
}

await store.read('counts', 'total');
process.stdout.write('ready');
await new Promise((resolve) => process.stdin.resume().once('end', resolve));
for (let turn = 0; turn < Number(times); turn++) {
  await store.withLock('counter', async () => {
    const total = Number((await store.read('counts', 'total')) ?? 0);
    await new Promise((resolve) => setTimeout(resolve, 2));
    await store.write('counts', 'total', `${total + 1}`);
  });
}
