import { Authenticator } from './authenticator.js';
import { Party } from './party.js';

/** Someone at a browser: keeps cookies, and sends the CSRF token as the portal does. */
export class Visitor extends Party {
  cookies = new Map();
  csrfToken;

  /** @param party anyone of the node to visit */
  constructor({ origin, afterCall }) {
    super(origin.replace('127.0.0.1', 'localhost'), undefined, afterCall);
    this.passkey = new Authenticator(this.origin);
  }

  get cookie() {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ');
  }

  async call(method, target, body?, headers = {}) {
    const own = { cookie: this.cookie, ...(this.csrfToken && { 'x-csrf-token': this.csrfToken }) };
    const answer = await super.call(method, target, body, { ...own, ...headers });
    this.#keep(answer.headers);
    this.csrfToken = answer.body?.csrfToken ?? this.csrfToken;
    return answer;
  }

  /** One step of a navigation; a redirect is not followed. */
  async open(url, init = {}) {
    const headers = { cookie: this.cookie };
    const response = await fetch(url, { ...init, headers, redirect: 'manual' });
    this.#keep(response.headers);
    await this.afterCall();
    return response;
  }

  async accept(invitation, name?) {
    const options = await this.post('/invitations/passkey/options', { invitation });
    const response = this.passkey.create(options);
    await this.post('/invitations/passkey', { invitation, response, name });
    return this;
  }

  async signIn(passkey = this.passkey, how?) {
    const response = passkey.get(await this.post('/sign-in/passkey/options'), how);
    return this.call('POST', '/sign-in/passkey', { response });
  }

  #keep(headers) {
    for (const line of headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
  }
}

/** A new patient of the institution, signed in with a passkey. */
export async function visitingPatient(institution) {
  const { identifier, token } = await institution.enrolPatient();
  const { invitation } = await institution.post('/invitations', { patient: identifier });
  const visitor = await new Visitor(institution).accept(invitation, 'Phone');
  const byToken = new Party(institution.origin, token, institution.afterCall);
  return Object.assign(visitor, { identifier, byToken });
}
