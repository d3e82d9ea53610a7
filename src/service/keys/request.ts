// The asking side of key release.
import { z } from 'zod';
import { bindingOf, type KeyRequest } from '../../contract/governance/key-request.js';
import { ERROR_STATUS, invalid, isRefusal, type ErrorCode } from '../../errors.js';
import type { Identity } from '../../sealing/identity.js';
import { consortiumKeys } from './key-file.js';
import { membershipFrom, type Credential } from './membership.js';

export const RELEASE = 'placet key release';
const ANSWER_MS = 90_000;

export interface KeysFrom {
  /** Of running members' nodes, tried in turn. */
  readonly urls: readonly string[];
  /** The member that this node is. */
  readonly member: string;
  /** Shows that, in hardware mode. */
  readonly credential?: Credential;
}

export type Prove = (binding: Buffer) => KeyRequest['evidence'] | Promise<KeyRequest['evidence']>;

/** @param recipient to which the keys are encrypted */
export async function requestKeys(from: KeysFrom, recipient: Identity, prove: Prove) {
  const { urls, member, credential } = from;
  let failure: unknown;
  for (const url of urls) {
    try {
      const { challenge } = await post(url, 'challenge', {}, z.object({ challenge: z.string() }));
      const asked = { member, challenge, publicKey: recipient.publicKey };
      const binding = bindingOf(asked);
      const evidence = await prove(binding);
      const isPinned = evidence.kind === 'software';
      const membership = credential && !isPinned ? membershipFrom(credential, binding) : undefined;
      const request = { ...asked, evidence, membership };
      const { envelope } = await post(url, 'release', request, z.object({ envelope: z.string() }));
      const opened = await recipient.open(RELEASE, envelope);
      if (opened) return consortiumKeys.parse(JSON.parse(opened.toString()));
      throw invalid('--keys-from', `${url} sent keys that are not for this node`, 'wrong-key');
    } catch (error) {
      if (isRefusal(error)) throw error;
      failure = error;
    }
  }
  throw failure;
}

const problem = z.object({
  code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
  detail: z.string(),
});

async function post<T>(url: string, step: string, body: object, schema: z.ZodType<T>): Promise<T> {
  const answer: unknown = await fetch(`${url}/v1/keys/${step}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
    redirect: 'error',
    signal: AbortSignal.timeout(ANSWER_MS),
  })
    .then((response) => response.json())
    .catch(() => undefined);
  const [given, refusal] = [schema.safeParse(answer), problem.safeParse(answer)];
  if (given.success) return given.data;
  const { code = 'unavailable', detail = 'it does not answer as a node' } = refusal.data ?? {};
  throw invalid('--keys-from', `${url}: ${detail}`, code);
}
