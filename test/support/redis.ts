import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';

/** For `describe.skipIf(!hasRedis)`. */
export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A loopback port on which nothing listens. */
export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A real Redis on loopback that writes no file, until the test ends. */
export async function startRedis(password = '') {
  const port = await freePort();
  const flags = {
    bind: '127.0.0.1',
    port: `${port}`,
    save: '',
    appendonly: 'no',
    dir: tmpdir(),
    requirepass: password,
  };
  let child: ChildProcess;
  const start = async () => {
    child = spawn(
      'redis-server',
      Object.entries(flags).flatMap(([name, value]) => [`--${name}`, value]),
    );
    let log = '';
    await new Promise<void>((resolve, reject) => {
      child.stdout!.on('data', (chunk) => {
        log += chunk;
        if (/ready to accept/i.test(log)) resolve();
      });
      child.once('exit', () => reject(new Error(`redis-server ended: ${log}`)));
    });
  };
  const stop = async () => {
    if (child.kill('SIGKILL')) await once(child, 'exit');
  };
  await start();
  onTestFinished(stop);
  const url = `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`;
  return { url, port, start, stop, freeze: () => child.kill('SIGSTOP') };
}
