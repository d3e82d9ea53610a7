import { z } from 'zod';
import { DUO_TERMS } from '../../consent/duo.js';
import { translation } from '../../consent/edition.js';
import { sortable, type Rows } from '../../contract/core/table.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { standingIn, STANDINGS_IN_STUDY } from '../../contract/studies/studies.js';
import {
  editions,
  participations,
  studyParty,
  studyPatients,
  type Study,
} from '../../contract/studies/tables.js';
import { PlacetError } from '../../errors.js';
import { giveWay } from '../../input/give-way.js';
import type { Mirror } from '../../service/storage/mirror.js';
import type { Call } from '../route.js';
import { partyView, viewParty } from './people.js';
import { instant, iso } from './time.js';

const ids = z.array(z.string()).readonly();

export const studyView = z
  .object({
    id: z.string().describe('Also its purpose'),
    title: z.string(),
    parent: z.string(),
    sponsor: z.string(),
    state: z.enum(['open', 'closed']),
    team: z.array(partyView),
    version: z.number().int(),
    publishedAt: instant,
    text: z.string(),
    language: z.string(),
    parts: z
      .array(z.object({ id: z.string(), title: z.string(), dataTypes: ids, optional: z.boolean() }))
      .readonly(),
    translations: z.array(translation).readonly().optional(),
    duo: z.array(z.object({ id: z.string(), label: z.string() })),
    to: instant,
    participation: z
      .object({
        state: z.enum(STANDINGS_IN_STUDY),
        version: z.number().int(),
        parts: ids,
        paused: z.boolean().describe('Whether the study gets nothing until you agree again'),
        joinedAt: instant,
        to: instant,
      })
      .optional()
      .describe('For a patient: her own'),
  })
  .meta({ id: 'Study' });

export function editionOf(rows: Rows, study: string, version: number) {
  const edition = rows.get(editions, studyParty(study), sortable(version));
  if (!edition) throw new PlacetError('not-found', 'The study has no such version');
  return edition;
}

export function viewStudy(call: Call, study: Study, version?: number): z.output<typeof studyView> {
  const { mirror } = call.node;
  const { id, title, sponsor } = study;
  const now = mirror.now();
  const edition = editionOf(mirror, id, version ?? study.version);
  const { me, sight } = call;
  const isShown = me.kind === 'patient' && sight.seesStudy(study);
  const hers = isShown ? mirror.get(participations, me.id, id) : undefined;
  const hidden = study.parts.filter((part) => !sight.seesPart(part)).map((part) => part.id);
  return {
    id,
    title,
    parent: hierarchiesOf(mirror).purpose.node(id).parent ?? '',
    sponsor,
    state: study.closedAt === undefined && study.to > now ? 'open' : 'closed',
    team: study.team.map((one) => viewParty(mirror, { kind: 'processor', id: one })),
    ...edition,
    duo: edition.duo.map((term) => ({ id: term, label: DUO_TERMS[term] })),
    publishedAt: iso(edition.publishedAt),
    to: iso(edition.to),
    participation: hers && {
      state: standingIn(study, hers, now),
      version: hers.version,
      parts: hers.parts.filter((part) => !hidden.includes(part)),
      paused: hers.version < study.countsFrom,
      joinedAt: iso(hers.joinedAt),
      to: iso(hers.to),
    },
  };
}

const count = z.number().int();

export const enrolmentView = z.object({
  joined: count,
  needsConsent: count.describe('They agreed to a version that asked for less'),
  expired: count,
  withdrawn: count,
  parts: z.array(z.object({ id: z.string(), chosenBy: count })),
});

/** Counted from the patients' own rows, so that an erased one leaves no trace in it. */
export async function enrolmentOf(mirror: Mirror, study: Study) {
  const totals = { joined: 0, 'needs-consent': 0, expired: 0, withdrawn: 0 };
  const parts = study.parts.map(({ id }) => ({ id, chosenBy: 0 }));
  for (const page of mirror.pages(studyPatients, studyParty(study.id), 200)) {
    for (const one of page.flatMap((id) => mirror.get(participations, id, study.id) ?? [])) {
      const standing = standingIn(study, one, mirror.now());
      totals[standing] += 1;
      if (standing === 'expired' || standing === 'withdrawn') continue;
      if (one.version < study.countsFrom) continue;
      for (const part of parts) if (one.parts.includes(part.id)) part.chosenBy += 1;
    }
    await giveWay();
  }
  const { 'needs-consent': needsConsent, ...others } = totals;
  return { ...others, needsConsent, parts };
}
