// How a program shows who it is (SMART Backend Services), and the short tokens that it gets.
import type { JWTVerifyGetKey } from 'jose';
import { LRUCache } from 'lru-cache';
import type { Account } from '../../contract/core/caller.js';
import { holderOf } from '../../contract/credentials/credentials.js';
import { credentials } from '../../contract/credentials/tables.js';
import { programs, type Program } from '../../contract/programs/tables.js';
import { processorById } from '../../contract/staff/roles.js';
import { PlacetError } from '../../errors.js';
import { unpack } from '../../sealing/compact.js';
import type { Keyring } from '../../sealing/keyring.js';
import { urlAtOrigin, type Origins } from '../origins.js';
import type { Mirror } from '../storage/mirror.js';
import { hashOfSecret } from './handles.js';

export const ALGORITHMS = ['RS384', 'ES384'];
export const TOKEN_SECONDS = 300;
const ASSERTION_SECONDS = 300;
const CLOCK_SECONDS = 10;

/** For secret scanners. */
const PREFIX = 'pla_';
const SEALED_AS = 'access token';

export interface Admitted {
  readonly caller: Account;
  readonly credential: string;
  readonly scopes: readonly string[];
}

interface Parts {
  readonly member: string;
  readonly mirror: Mirror;
  readonly keyring: Keyring;
  readonly keySetOrigins: Origins;
}

export const notAClient = (why: string, cause?: unknown) =>
  new PlacetError('sign-in-failed', why, { cause });

export class Programs {
  readonly #keySets = new LRUCache<string, JWTVerifyGetKey>({ max: 1_000 });

  constructor(private readonly parts: Parts) {}

  bySecret(id: string, secret: string): Admitted | undefined {
    const found = this.#find(id);
    if (!found) return undefined;
    return found.credential.hash === hashOfSecret(secret) ? found.admitted : undefined;
  }

  /** The caller must still have `admitProgram` note the assertion, so that it counts once. */
  async byAssertion(jwt: string, tokenUrl: string) {
    const jose = await import('jose');
    try {
      const { iss: id = '' } = jose.decodeJwt(jwt);
      const found = this.#find(id);
      if (!found) throw notAClient('No such client is registered here');
      const { jku = found.program.keySetUrl } = jose.decodeProtectedHeader(jwt);
      if (jku !== found.program.keySetUrl) throw notAClient('jku is not the registered key set');
      const { payload } = await jose.jwtVerify(jwt, await this.#keysOf(found.program), {
        ...{ algorithms: ALGORITHMS, subject: id, audience: tokenUrl },
        ...{ requiredClaims: ['exp', 'jti'], clockTolerance: CLOCK_SECONDS },
      });
      const { exp = 0, jti } = payload;
      if (exp > Date.now() / 1000 + ASSERTION_SECONDS + CLOCK_SECONDS) {
        throw notAClient(`An assertion may last ${ASSERTION_SECONDS} seconds`);
      }
      const hash = hashOfSecret(String(jti)).slice(0, 32);
      return { ...found.admitted, assertion: { hash, endsAt: (exp + CLOCK_SECONDS) * 1000 } };
    } catch (cause) {
      if (cause instanceof PlacetError) throw notAClient(cause.message, cause);
      const isJose = cause instanceof jose.errors.JOSEError;
      throw notAClient(
        isJose ? cause.message : 'The assertion or its key set cannot be read',
        cause,
      );
    }
  }

  /** It is stored nowhere, and only this node can read it. */
  tokenFor({ id }: Account, scopes: readonly string[]): string {
    const { keyring, mirror } = this.parts;
    const claims = [id, scopes, mirror.now() + TOKEN_SECONDS * 1000];
    return PREFIX + keyring.secrets.sealLocal(SEALED_AS, claims).toString('base64url');
  }

  byToken(token: string): Admitted | undefined {
    if (!token.startsWith(PREFIX)) return undefined;
    const { keyring, mirror } = this.parts;
    const sealed = Buffer.from(token.slice(PREFIX.length), 'base64url');
    const opened = keyring.secrets.tryOpen(SEALED_AS, sealed);
    const [id, scopes, endsAt] = opened ? (unpack(opened) as [string, string[], number]) : [];
    const found = id !== undefined && (endsAt ?? 0) > mirror.now() ? this.#find(id) : undefined;
    return found && { ...found.admitted, scopes: scopes ?? [] };
  }

  /** Undefined unless its credential is live, and this node speaks for it. */
  #find(id: string) {
    const { mirror, member } = this.parts;
    const program = /^[\da-f]{32}$/.test(id) ? mirror.get(programs, id) : undefined;
    const credential = program && mirror.get(credentials, id, program.credential);
    const at = { state: mirror, member, now: mirror.now() };
    const holder = credential && holderOf(at, credential.kind, credential.hash);
    if (!program || !holder) return undefined;
    const { scopes = [] } = credential;
    return {
      program,
      credential,
      admitted: { caller: holder.account, credential: credential.id, scopes },
    };
  }

  async #keysOf({ id, keys = [], keySetUrl }: Program): Promise<JWTVerifyGetKey> {
    const jose = await import('jose');
    if (keySetUrl === undefined) return jose.createLocalJWKSet({ keys: [...keys] });
    // Asked each time, since the operator may have taken the origin off the list.
    const { home } = processorById(this.parts.mirror, id);
    const url = urlAtOrigin(this.parts.keySetOrigins, home, 'keySetUrl', keySetUrl);
    const keySet = this.#keySets.get(url.href) ?? jose.createRemoteJWKSet(url);
    this.#keySets.set(url.href, keySet);
    return keySet;
  }
}
