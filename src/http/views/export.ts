// Everything that is held about a patient, written piece by piece so that none of it piles up.
import type { Table } from '../../contract/core/table.js';
import { credentials } from '../../contract/credentials/tables.js';
import { emergencies, emergencyOptOuts } from '../../contract/emergencies/tables.js';
import { evidenceOf } from '../../contract/forms/tables.js';
import { outboxes } from '../../contract/notices/outbox.js';
import { obligationLists, obligations } from '../../contract/obligations/tables.js';
import { patients } from '../../contract/patients/tables.js';
import { MOST_VIEWED, MOST_VIEWED_BYTES, weightOf } from '../../contract/records/assets.js';
import { corrections } from '../../contract/records/corrections.js';
import { assets, earlierAssets, type Asset } from '../../contract/records/tables.js';
import { consentRequests, mutes } from '../../contract/requests/tables.js';
import { ruleHistory } from '../../contract/rules/tables.js';
import { studyById } from '../../contract/studies/studies.js';
import { participations } from '../../contract/studies/tables.js';
import { findEvidence } from '../../service/desk/evidence.js';
import { trailPages } from '../../service/storage/trail.js';
import type { Call } from '../route.js';
import { viewAccount } from './account.js';
import { viewAsset } from './asset.js';
import { viewCorrection } from './correction.js';
import { viewCredential } from './credential.js';
import { delegationsOf } from './delegation.js';
import { viewEmergency } from './emergency.js';
import { viewEntry } from './entry.js';
import { ownSignedForms, viewSheetSigned, viewSignedForm } from './form.js';
import { viewObligation } from './obligation.js';
import { viewParty } from './people.js';
import { viewRequest } from './request.js';
import { viewRuleAsMade } from './rule.js';
import { viewStudy } from './study.js';
import { iso } from './time.js';

const ROWS_AT_ONCE = 200;

type Chunks = Iterable<string> | AsyncIterable<string>;

/** Commits the release of some of her assets, and gives them as lines of JSON. */
export type Viewer = (assets: { id: string; version: number }[]) => Promise<Buffer>;

export async function* exportOf(call: Call, view: Viewer): AsyncGenerator<string> {
  const { mirror } = call.node;
  const rows = <Row>(table: Table<Row>, view: (row: Row) => unknown) =>
    chunksOf(mirror.pages(table, call.me.id, ROWS_AT_ONCE), view);
  const lists: Record<string, Chunks> = {
    credentials: rows(credentials, (row) => viewCredential(call, row)),
    rules: rows(ruleHistory, (row) => viewRuleAsMade(mirror, row)),
    assets: rows(assets, (row) => viewAsset(call, row)),
    earlierVersions: rows(earlierAssets, (row) => viewAsset(call, row)),
    contents: joined(contentsOf(call, view, [assets, earlierAssets])),
    forms: formsOf(call),
    deletions: rows(obligationLists, ({ processor, id }) => {
      const obligation = mirror.get(obligations, processor, id);
      return obligation && viewObligation(call, obligation);
    }),
    requests: rows(consentRequests, (row) => viewRequest(call, row)),
    corrections: rows(corrections, (row) => viewCorrection(call, call.me.id, row)),
    details: rows(patients, ({ details }) => details),
    muted: rows(mutes, (id) => viewParty(mirror, { kind: 'processor', id })),
    studies: rows(participations, ({ study, version }) =>
      viewStudy(call, studyById(mirror, study), version),
    ),
    delegations: delegationsOf(call).map((one) => JSON.stringify(one)),
    emergencies: rows(emergencies, (row) => viewEmergency(call, row)),
    emergencyOptOut: rows(emergencyOptOuts, ({ byDelegate }) => ({ byDelegate })),
    mail: rows(outboxes, ({ channel }) => channel),
    audit: chunksOf(trailPages(mirror, call.me.id, ROWS_AT_ONCE), (row) => viewEntry(call, row)),
  };

  yield `{"exportedAt":"${iso(mirror.now())}",\n"account":${JSON.stringify(viewAccount(call))}`;
  for (const [name, chunks] of Object.entries(lists)) {
    yield `,\n"${name}":[`;
    let separator = '\n';
    for await (const chunk of chunks) {
      yield separator + chunk;
      separator = ',\n';
    }
    yield '\n]';
  }
  yield '}\n';
}

function* chunksOf<Row>(pages: Iterable<Row[]>, view: (row: Row) => unknown) {
  for (const page of pages) for (const row of page) yield JSON.stringify(view(row) ?? null);
}

/** As lines of JSON, many at a time. */
export async function* contentsOf(
  { node, me }: Call,
  view: Viewer,
  tables: readonly Table<Asset>[],
) {
  for (const table of tables) {
    for (const page of node.mirror.pages(table, me.id, MOST_VIEWED)) {
      for (const some of portionsOf(page)) {
        const lines = await view(some.map(({ id, version }) => ({ id, version })));
        if (lines.length > 0) yield lines.toString().trimEnd();
      }
    }
  }
}

async function* joined(chunks: AsyncIterable<string>) {
  for await (const lines of chunks) yield lines.replaceAll('\n', ',\n');
}

function* formsOf(call: Call): Generator<string> {
  for (const signed of ownSignedForms(call)) {
    const files = evidenceOf(signed).map((one) => {
      const base64 = findEvidence(call.node.replica.vault, one)?.toString('base64');
      return { type: one.type, sha256: one.sha256, base64 };
    });
    yield JSON.stringify({
      ...viewSignedForm(call, signed),
      sheet: viewSheetSigned(call, signed),
      files,
    });
  }
}

/** As many as one release takes: not too large together, and no asset twice. */
function portionsOf(assets: readonly Asset[]): Asset[][] {
  const portions: Asset[][] = [];
  let bytes = 0;
  for (const asset of assets) {
    const last = portions.at(-1);
    const size = weightOf(asset);
    const fits =
      last && bytes + size <= MOST_VIEWED_BYTES && !last.some(({ id }) => id === asset.id);
    if (fits) last.push(asset);
    else portions.push([asset]);
    bytes = fits ? bytes + size : size;
  }
  return portions;
}
