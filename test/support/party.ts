import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';

export const MRN = 'urn:example:mrn';

/** Someone who calls the API over plain HTTP, so that the tests do not rest on the client. */
export class Party {
  id;
  name;
  identifier;
  role;
  institution;
  headers = {};

  /** @param afterCall lets a consortium of several nodes settle before the next step */
  constructor(
    public origin,
    public token?,
    public afterCall = async () => {},
  ) {}

  /** `target` is a path under /v1 or an absolute URL. A string or Buffer body is sent as it is. */
  async call(method, target, body?, headers = {}) {
    const raw = typeof body === 'string' || body instanceof Uint8Array || body instanceof FormData;
    const { pathname, search } = new URL(target.startsWith('/') ? `http://x/v1${target}` : target);
    const response = await fetch(this.origin + pathname + search, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined &&
          !(body instanceof FormData) && { 'content-type': 'application/json' }),
        ...this.headers,
        ...headers,
      },
      body: raw || body === undefined ? body : JSON.stringify(body),
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = new TextDecoder().decode(bytes);
    await this.afterCall();
    const isJson = /[/+]json/.test(response.headers.get('content-type') ?? '');
    const { status } = response;
    const parsed = isJson ? JSON.parse(text) : undefined;
    return { status, headers: response.headers, bytes, text, body: parsed };
  }

  /** The body of a call that must succeed. */
  async ok(method, target, body?, headers?) {
    const answer = await this.call(method, target, body, headers);
    if (answer.status >= 300) throw new Error(`${method} ${target}: ${answer.text}`);
    return answer.body;
  }

  get = (target) => this.ok('GET', target);
  post = (target, body?, headers?) => this.ok('POST', target, body, headers);
  delete = (target) => this.ok('DELETE', target);

  /** Every item of a list, following `next`. */
  async all(target, field = 'items') {
    const items = [];
    for (let next = target; next;) {
      const page = await this.get(next);
      items.push(...page[field]);
      next = page.next;
    }
    return items;
  }

  // As an institution

  async enrolPatient(name = `Patient ${randomUUID()}`) {
    const identifier = { system: MRN, value: randomUUID() };
    const { id, invitation } = await this.post('/patients', { identifiers: [identifier], name });
    return Object.assign(await this.redeem(invitation), { id, name, identifier });
  }

  /** Signs in a patient whom an import enrolled. */
  async invitePatient(identifier) {
    const { invitation } = await this.post('/invitations', { patient: identifier });
    return Object.assign(await this.redeem(invitation), { identifier });
  }

  /** @param role assigned at this institution, unless it is null */
  async enrolProcessor(role = 'doctor', name = `Processor ${randomUUID()}`) {
    const { id, invitation } = await this.post('/processors', { name });
    if (role) await this.post('/roles', { processor: id, role });
    return Object.assign(await this.redeem(invitation), { id, name, role, institution: this.id });
  }

  async enrolAdministrator(duty, name = `${duty} ${randomUUID()}`) {
    const { invitation } = await this.post('/invitations', { staff: name, duty });
    return Object.assign(await this.redeem(invitation), { id: this.id, name });
  }

  async redeem(invitation) {
    const anyone = new Party(this.origin, undefined, this.afterCall);
    anyone.token = (await anyone.post('/invitations/redeem', { invitation })).token;
    return anyone;
  }

  // As a patient

  grant = (scope = {}) =>
    this.post('/consents', { effect: 'grant', purpose: 'treatment', to: '2099', ...scope });
  revoke = (scope = {}) => this.post('/consents', { effect: 'revoke', ...scope });
  block = (scope = {}) => this.post('/consents', { effect: 'block', ...scope });

  /** The same person, acting for someone else. */
  under = (delegation) =>
    Object.assign(new Party(this.origin, this.token, this.afterCall), {
      headers: { 'placet-delegation': delegation },
    });

  // As a processor

  add = (patient, dataType, content, more = {}) =>
    this.post('/assets', { patient: patient.identifier, dataType, content, ...more });

  terms = (terms = {}) => ({
    role: this.role,
    institution: this.institution,
    purpose: 'treatment',
    dataType: 'any',
    to: '2098',
    ...terms,
  });

  request = (patient, terms?) =>
    this.post('/access/patient', { patient: patient.identifier, ...this.terms(terms) });

  /** Requests a cohort, waits for it, and gives its id with all its assets. */
  async cohort(terms?) {
    const { id } = await this.post('/access/cohort', this.terms(terms));
    while ((await this.get(`/access/${id}?limit=1`)).state === 'running') await pause(20);
    return { id, assets: await this.all(`/access/${id}`, 'assets') };
  }

  /** Waits for a cohort, a count or a feed, and gives it. */
  async untilDone(id) {
    for (; ; await pause(20)) {
      const cohort = await this.get(`/cohorts/${id}`);
      if (cohort.state === 'done') return cohort;
    }
  }

  download = ({ id }) => this.lines(`/access/${id}/data`);

  /** The parsed lines of an answer in NDJSON. */
  async lines(target) {
    const { status, text } = await this.call('GET', target);
    if (status !== 200) throw new Error(`download: ${text}`);
    return linesOf(text);
  }
}

export const linesOf = (text) =>
  text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
