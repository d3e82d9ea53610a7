import { setTimeout } from 'node:timers/promises';
import { IdentityClient } from './identity-client.js';
import type { BodyOf, QueryOf } from './operations.js';
import type { CallOptions } from './transport.js';

const FIRST_POLL_MS = 25;
const SLOWEST_POLL_MS = 1_000;

/** The part of the client for studies and counts. */
export class StudyClient extends IdentityClient {
  proposeStudy(body: BodyOf<'proposeStudy'>, options?: CallOptions) {
    return this.api.answer('proposeStudy', { body }, options);
  }

  listStudies(query?: QueryOf<'listStudies'>, options?: CallOptions) {
    return this.api.list('listStudies', { query }, options);
  }

  getStudy(id: string, query?: QueryOf<'getStudy'>, options?: CallOptions) {
    return this.api.answer('getStudy', { params: { id }, query }, options);
  }

  reviseStudy(id: string, body: BodyOf<'reviseStudy'>, options?: CallOptions) {
    return this.api.answer('reviseStudy', { params: { id }, body }, options);
  }

  setStudyTeam(id: string, body: BodyOf<'setStudyTeam'>, options?: CallOptions) {
    return this.api.answer('setStudyTeam', { params: { id }, body }, options);
  }

  closeStudy(id: string, options?: CallOptions) {
    return this.api.answer('closeStudy', { params: { id } }, options);
  }

  joinStudy(id: string, body: BodyOf<'joinStudy'>, options?: CallOptions) {
    return this.api.answer('joinStudy', { params: { id }, body }, options);
  }

  leaveStudy(id: string, options?: CallOptions) {
    return this.api.answer('leaveStudy', { params: { id } }, options);
  }

  getEnrolment(id: string, options?: CallOptions) {
    return this.api.answer('getEnrolment', { params: { id } }, options);
  }

  countPatients(body: BodyOf<'countPatients'>, options?: CallOptions) {
    return this.api.answer('countPatients', { body }, options);
  }

  getCohort(id: string, options?: CallOptions) {
    return this.api.answer('getCohort', { params: { id } }, options);
  }

  openFeed(id: string, body: BodyOf<'openFeed'>, options?: CallOptions) {
    return this.api.answer('openFeed', { params: { id }, body }, options);
  }

  downloadFeed(id: string, feed: string, options?: CallOptions) {
    return this.api.content('downloadFeed', { params: { id, feed } }, options);
  }

  /** Resolves with a cohort, count or feed once it is done. */
  async waitUntilDone(id: string, options?: CallOptions) {
    for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, SLOWEST_POLL_MS)) {
      const cohort = await this.getCohort(id, options);
      if (cohort.state === 'done') return cohort;
      await setTimeout(pause, undefined, { signal: options?.signal });
    }
  }
}
