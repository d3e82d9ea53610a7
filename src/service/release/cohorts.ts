import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { dateText } from '../../consent/rule.js';
import { accesses, type Access } from '../../contract/access/tables.js';
import { OPERATOR } from '../../contract/core/caller.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { audienceKey } from '../../contract/rules/rules.js';
import { grantsByAudience } from '../../contract/rules/tables.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { IN_FORCE, type Token } from '../../fhir/search/criteria.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Batcher } from '../commit/batcher.js';
import type { Job } from '../commit/pace.js';
import type { Mirror } from '../storage/mirror.js';
import type { Releases } from './releases.js';

const CANDIDATES_PER_PAGE = 100;

const text = z.string().min(1).max(256);

export const cohortCriteria = z
  .array(
    z.strictObject({
      resourceType: text
        .refine((type) => R4_TYPES.has(type), 'is not a FHIR resource type')
        .default('Condition'),
      codes: z
        .array(z.strictObject({ system: text.optional(), code: text }))
        .min(1)
        .max(100),
      dataFrom: dateText.optional(),
      dataTo: dateText.optional(),
    }),
  )
  .min(1)
  .max(8)
  .describe('Only patients who share, for each of these, a record with one of its codes');
type CohortCriteria = z.output<typeof cohortCriteria>;

/** Brings the candidates for a cohort to the contract, with what their records' holders say. */
export class Cohorts {
  constructor(
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly releases: Releases,
    private readonly keyring: Keyring,
  ) {}

  /** Beside the cohort's members, the codes would tell every member's operator their diagnosis. */
  seal(criteria?: CohortCriteria) {
    if (!criteria) return undefined;
    const sealed = this.keyring.secrets.sealJson(
      'criteria',
      criteria.map(({ codes }) => codes),
    );
    const kinds = criteria.map(({ codes, ...kind }) => kind);
    return { kinds, sealedCodes: sealed.toString('base64') };
  }

  /** Undefined if there are none, or if another node sealed them, before a move to Fabric. */
  codesOf({ criteria }: Access): Token[][] | undefined {
    const sealed = criteria && Buffer.from(criteria.sealedCodes, 'base64');
    const opened = sealed && this.keyring.secrets.tryOpen('criteria', sealed);
    return opened && (JSON.parse(opened.toString()) as Token[][]);
  }

  /** After a restart this begins again; the contract passes over those whom it has decided. */
  async run(processor: string, id: string, stopping: AbortSignal): Promise<void> {
    const access = this.mirror.get(accesses, processor, id);
    const bulk = this.batcher.pace.job();
    const decide = async (candidates: string[], last: boolean) => {
      const page = { processor, access: id, candidates };
      const tested = access?.criteria && (await this.#test(access, candidates, bulk));
      const weight = candidates.length + 1;
      return this.batcher.submit(
        OPERATOR,
        'decideCohort',
        { ...page, ...tested, last },
        { weight, bulk },
      );
    };
    const page: string[] = [];
    for (const found of access ? candidatePages(this.mirror, access) : []) {
      page.push(...found);
      if (page.length < CANDIDATES_PER_PAGE) await setImmediate();
      else if ((await decide(page.splice(0), false)).done) return;
      if (stopping.aborted) return;
    }
    await decide(page, true);
  }

  async #test(access: Access, candidates: string[], bulk: Job) {
    const codes = this.codesOf(access);
    if (!codes) return { incomplete: true as const };
    const page = { processor: access.requester.processor, access: access.id, candidates };
    const weight = candidates.length + 1;
    const lists = await this.batcher.submit(OPERATOR, 'screenCohort', page, { weight, bulk });
    const answers = await Promise.all(
      codes.map((anyOf, index) =>
        this.releases.test(lists[index] ?? [], [{ name: 'code', anyOf }, ...IN_FORCE]),
      ),
    );
    const matches: Record<string, string[]> = {};
    for (const id of candidates) {
      const found = answers.flatMap(({ met }) => met.find((one) => one.patient.id === id) ?? []);
      if (found.length === codes.length) matches[id] = found.map(({ asset }) => asset.id);
    }
    return { matches, incomplete: answers.some(({ failure }) => failure) || undefined };
  }
}

/** Patients with a grant that might cover the access. Those without one are never looked at. */
function* candidatePages(mirror: Mirror, access: Access): Generator<string[]> {
  const { requester, dataType: asked, period } = access;
  const { role, institution, purpose, dataType } = hierarchiesOf(mirror);
  const audiences = purpose
    .lineage(requester.purpose)
    .flatMap((purpose) =>
      role
        .lineage(requester.role)
        .flatMap((role) =>
          institution
            .lineage(requester.institution)
            .flatMap((institution) =>
              [undefined, requester.processor].map((processor) =>
                audienceKey({ purpose, role, institution, processor }),
              ),
            ),
        ),
    );
  const related = (id: string) => dataType.contains(id, asked) || dataType.contains(asked, id);
  for (const audience of audiences) {
    for (const page of mirror.pages(grantsByAudience, audience, CANDIDATES_PER_PAGE)) {
      yield page
        .filter((grant) => grant.to > period.from && related(grant.dataType))
        .map((grant) => grant.patient);
    }
  }
}
