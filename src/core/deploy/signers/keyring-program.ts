import { execFile } from 'node:child_process';
import { BadgesmithError, systemErrorCode } from '../../errors.js';
import { quote } from '../../text/quote.js';

export interface Broadcast {
  readonly txHash: string;
  readonly code: number;
  readonly height: string;
  readonly rawLog: string;
}

/** What the program prints when it gave up on an answer to a request that the node may have taken. */
const ANSWER_LOST = /\bEOF\b|timed? ?out|deadline exceeded|connection reset|broken pipe|Status: 5\d\d/i;

/** Runs the program with no shell. Undefined where it may have sent a transaction without naming it. */
export async function runKeyring(
  binary: string,
  args: readonly string[],
  timeout: number,
): Promise<Broadcast | undefined> {
  const { error, stdout, stderr } = await new Promise<{ error: Error | null; stdout: string; stderr: string }>(
    (resolve) => {
      const child = execFile(binary, args, { timeout, killSignal: 'SIGKILL' }, (error, stdout, stderr) =>
        resolve({ error, stdout, stderr }),
      );
      child.stdin?.end();
    },
  );
  const txHash = fieldIn(stdout, 'txhash');
  if (txHash && /^[\da-f]{64}$/i.test(txHash)) {
    const [code, height = '0', rawLog = ''] = ['code', 'height', 'raw_log'].map((name) => fieldIn(stdout, name));
    return { txHash: txHash.toUpperCase(), code: Number(code ?? 0), height, rawLog };
  }
  if (['ENOENT', 'EACCES'].includes(systemErrorCode(error) ?? '')) {
    throw new BadgesmithError(
      'keyring_failed',
      `${quote(binary, 200)} cannot be started (${systemErrorCode(error)}).`,
      {
        hint: 'Put bitbadgeschaind on the PATH, or name it with --binary.',
      },
    );
  }
  // Its usage text comes first, and the reason last.
  const reason = /^Error: (.*)$/m.exec(stderr)?.[1] ?? stderr.trim().split('\n').at(-1) ?? '';
  if (!error || ('signal' in error && error.signal) || ANSWER_LOST.test(reason)) return undefined;
  throw new BadgesmithError('keyring_failed', `${quote(binary, 200)} sent nothing: ${quote(reason, 500)}.`, {
    hint: 'Check the name of the key and --keyring-backend, then deploy again.',
  });
}

/** It answers in YAML or in JSON, as its own settings say. */
function fieldIn(output: string, name: string): string | undefined {
  const [, quoted, plain] =
    new RegExp(`(?:^|")${name}"?: ?(?:"((?:[^"\\\\]|\\\\.)*)"|'?(\\d+\\b|.*?(?='?$)))`, 'm').exec(output) ?? [];
  return quoted ?? plain;
}
