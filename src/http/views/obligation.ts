import { z } from 'zod';
import type { Rows } from '../../contract/core/table.js';
import { copiesOf } from '../../contract/obligations/copies.js';
import {
  OBLIGATION_REASONS,
  obligationLists,
  obligations,
  type Obligation,
} from '../../contract/obligations/tables.js';
import { patientThen } from '../../contract/patients/merged-records.js';
import { recordPseudonym } from '../../contract/patients/pseudonyms.js';
import { ReleaseBook } from '../../contract/records/releases.js';
import { retractions } from '../../contract/records/retractions.js';
import { assets } from '../../contract/records/tables.js';
import { inSlices } from '../../input/give-way.js';
import { atOnce, mapInSteps, type Steps } from '../../input/steps.js';
import { copyTag } from '../../service/fhir-endpoint/ids.js';
import { listPage, pageQuery } from '../paging.js';
import type { Call } from '../route.js';
import { assetUrl } from './access.js';
import { partyView, subjectView, viewParty, viewSubject } from './people.js';
import { instant, iso, isoIfSet } from './time.js';

export const obligationQuery = pageQuery.extend({
  state: z.enum(['open', 'confirmed']).optional(),
});

export const obligationView = z
  .object({
    id: z.string(),
    state: z.enum(['open', 'confirmed']),
    overdue: z.boolean(),
    reason: z.enum(OBLIGATION_REASONS),
    processor: partyView,
    role: z.string(),
    institution: z.string(),
    purpose: z.string(),
    emergency: z.string().optional(),
    patient: subjectView.optional(),
    pseudonym: z.string().optional().describe('For data from a cohort'),
    assets: z.array(
      z.object({
        access: z.string(),
        url: z.string().describe('For a processor, where it was fetched; for a patient, her own'),
        record: z.string().optional().describe('Its FHIR type and id, as they were released'),
        tag: z.string().optional().describe('In `meta.tag` of a copy from the FHIR endpoint'),
      }),
    ),
    createdAt: instant,
    dueAt: instant,
    confirmedAt: instant.optional(),
    kept: z
      .object({ ground: z.string(), at: instant })
      .optional()
      .describe('Set when it is kept on a legal ground, until `dueAt`'),
  })
  .meta({ id: 'Obligation' });

export async function listObligations(
  call: Call,
  path: string,
  query: z.output<typeof obligationQuery>,
) {
  const page = listPage(call, query, {
    path,
    table: obligationLists,
    newestFirst: true,
    weigh: ({ processor, id }) => call.node.mirror.get(obligations, processor, id)?.count ?? 0,
    view: ({ processor, id }) => {
      const obligation = call.node.mirror.get(obligations, processor, id);
      const wanted = obligation && (query.state ?? stateOf(obligation)) === stateOf(obligation);
      return wanted && call.sight.seesObligation(obligation) ? obligation : undefined;
    },
  });
  const items = [];
  for (const one of page.items) items.push(await inSlices(obligationSteps(call, one)));
  return { ...page, items };
}

export const viewObligation = (call: Call, obligation: Obligation) =>
  atOnce(obligationSteps(call, obligation));

export function* obligationSteps(
  call: Call,
  obligation: Obligation,
): Steps<z.output<typeof obligationView>> {
  const { mirror } = call.node;
  const { id, reason, requester, subject, pseudonym } = obligation;
  const hers = call.me.kind === 'patient';
  const fetcher = { kind: 'processor', id: requester.processor } as const;
  return {
    id,
    ...viewCourse(obligation, mirror.now()),
    reason,
    ...requester,
    processor: viewParty(mirror, fetcher),
    // An institution that answers for a leaver must know whose copies to look for.
    patient: subject && !hers ? viewSubject({ node: call.node, me: fetcher }, subject) : undefined,
    pseudonym: hers ? undefined : pseudonym,
    assets: yield* mapInSteps(
      copiesOf(new ReleaseBook(mirror), obligation),
      ({ access, asset }) => {
        const current = mirror.get(assets, obligation.patient, asset);
        // One that was retracted may have been someone else's.
        if (hers)
          return { access, url: call.url(`/assets/${asset}`), record: current?.fhir?.record };
        const url = assetUrl(call, access, obligation.patient, asset);
        const tag = subject && copyTag(requester.processor, asset);
        return {
          access,
          url,
          record: nameOfCopy(mirror, obligation, asset),
          tag,
        };
      },
    ),
  };
}

const stateOf = ({ confirmedAt }: Obligation) => (confirmedAt === undefined ? 'open' : 'confirmed');

export function viewCourse(obligation: Obligation, now: number) {
  const { createdAt, dueAt, confirmedAt, kept } = obligation;
  return {
    state: stateOf(obligation),
    overdue: confirmedAt === undefined && dueAt <= now,
    createdAt: iso(createdAt),
    dueAt: iso(dueAt),
    confirmedAt: isoIfSet(confirmedAt),
    kept: kept && { ground: kept.ground, at: iso(kept.at) },
  } as const;
}

/** Its type and id, as the processor got it. */
export function nameOfCopy(rows: Rows, obligation: Obligation, asset: string) {
  const { pseudonym, requester, patient: id } = obligation;
  const record = (rows.get(assets, id, asset) ?? rows.get(retractions, id, asset))?.fhir?.record;
  const patient = patientThen(rows, id);
  if (record === undefined || !patient) return undefined;
  if (pseudonym === undefined) return record;
  const type = record.slice(0, record.indexOf('/'));
  const own = record.slice(type.length + 1);
  return `${type}/${type === 'Patient' ? pseudonym : recordPseudonym(patient, requester, own)}`;
}
